//! The meaning of functions, where the compiler's shortcuts could change it.

use super::{assert_results, output, script};

#[test]
fn a_construction_may_reorder_and_repeat_what_a_call_or_a_loop_is_given() {
    assert_results(
        "DEF Same AS id; DEF Turn AS [2,3,1] | Same;",
        "x : [#a,#b,#c] | Turn | Turn -> <c,a,b>
         5 : [add1,sub1] | [2,1,1,2] | Same -> <4,6,6,4>
         4 : [id,#a,#b,#c] | WHILE [1,#0] | > DO [1|sub1,3,4,2] END -> <0,b,c,a>
         9 : [#0,#1,id] | WHILE [3,#0] | > DO IF 3|odd THEN [2,1,3|sub1] ELSE [1,1,3|sub1] END END -> <1,1,0>
         7 : [] | Same -> <>",
    );
}

#[test]
fn a_sequence_that_is_changed_in_place_is_not_seen_to_change_elsewhere() {
    assert_results(
        "DEF Grow AS [id,#0] | apndr | [#0,id] | apndl; DEF Six AS #<1 2 3 4 5 6>;",
        "6 : iota | [tl|tl|sum, Grow|length, tlr|sum, sum] -> <18,8,15,21>
         5 : iota | [id,id] | apndl | [1|length, length] -> <5,6>
         5 : iota | {xs := id} [tl|sum, xs|sum] -> <14,15>
         3 : iota | EACH Six|tl|length END -> <5,5,5>",
    );
}

#[test]
fn a_report_shows_objects_that_were_never_built() {
    for (application, report) in [
        ("1 : [id,add1] | [2|add1, 3]", "3: index off right end\n<1,2>"),
        (
            "1 : [id,add1] | IF 1 THEN 1 ELSE 2 END",
            "IF 1 THEN 1 ELSE 2 END: non-boolean predicate\n<1,2>",
        ),
        ("1 : [id,add1] | {[a,[b]] := id} a", "[a,[b]]: domain error\n<1,2>"),
        ("1 : [id,add1] | [2,1] | Missing", "Missing: no source definition\n<2,1>"),
        ("<6 <3 0 2>> : distl | EACH div END", "div: division by zero\n<6,0>"),
        (
            "<<1 2> <3>> : [1,2] | trans | EACH + END",
            "trans: argument not rectangular.\n<<1,2>,<3>>",
        ),
        ("<1 a 2 3> : INSERT + END", "+: not a numeric pair\n<a,5>"),
    ] {
        assert_eq!(output(&format!("show {application}")), format!("{report}\n?\n"));
    }
}

#[test]
fn a_filter_of_pairs_gives_them_whole_or_one_half_of_each() {
    let filter = "<<1 5 2> 3> : distr | FILTER < END";
    assert_results(
        "",
        &format!(
            "{filter} -> <<1,3>,<2,3>>
             {filter} | EACH 1 END -> <1,2>
             {filter} | EACH 1r END -> <3,3>
             {filter} | EACH 3 END -> ?"
        ),
    );
}

/// Each level makes a new sequence. All of them together would take 70 MB.
#[test]
fn a_recursion_keeps_only_what_it_will_need() {
    for body in [
        "[1, reverse|tl|Down] | 1",
        "[1,reverse|tl] | [2|Down, 1] | 2",
        "tl|Down|[#0,id]|apndl|reverse",
    ] {
        let input =
            format!("DEF Down AS IF null THEN id ELSE {body} END; show 3000 : iota | Down | #done");
        assert_eq!(script(&input).memory_limit(2 << 20).run().output, "done\n", "{body}");
    }
}
