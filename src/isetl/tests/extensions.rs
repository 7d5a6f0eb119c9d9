//! Images, `calc` and pointers.

use super::sessions;

fn on(input: &str) -> String {
    format!("!extensions on\n{input}")
}

sessions! {
    the_new_words_are_plain_names_when_off: "calc := 1; name := 2; setof := 3; calc + name + setof;"
        => "6;",
    a_func_keeps_the_meaning_it_was_read_with:
        on("f := :a -> [a] + [a]:;\n!extensions off\ng := :a -> [a] + [a]:; f({1, 2}); g({1});")
        => "{2, 3, 4}; [{1}, {1}];",
    a_set_is_evaluated_once:
        on("n := 0; s := func(); n := n + 1; return {1, 2}; end; [s()] * [s()]; n;")
        => "{1, 2, 4}; 2;",
    comparisons_never_spread: on("a := {1}; [a] = 1; 1 in [a];") => "false; false;",
    an_image_needs_a_set: on("abs[3];") => "!Error: Image needs a set",
    one_om_makes_the_whole_image_om: on("sqrt[{4, -4}];") => "OM;",
    a_return_leaves_only_its_calc:
        on("f := func(); x := calc return 1; end; return x + 1; end; f();") => "2;",
    a_calc_may_decide_a_quantifier:
        on("exists n in [1..5] | calc m := n * n; return m = 9; end; m;") => "true; 9;",
    names_are_equal_when_their_variables_are:
        on("f := func(); local v; return name(v); end; name(v) = name(v); f() = f(); name(v);")
        => "true; false; !name(v)!;",
    a_name_keeps_its_local_alive:
        on("n := func(); local v; v := 1; return name(v); end(); [elementof, n] := 5;
            [elementof, n] + 1; is_atom(n);")
        => "6; true;",
    the_newsletter_sums_a_sequence_inside_an_expression:
        on("f := :y -> y div 3:; x := 27;
            calc s := 0; y := x; while y /= 0 do s := s + y; y := f(y); end; return s;; + 2;")
        => "42;",
    the_newsletter_inserts_through_an_argument:
        on("into := func(a, b); b := b with a; return b; end; f := {[1, {}]}; 5 .into f(1); f;")
        => "{5}; {[1, {5}]};",
    the_newsletter_assigns_to_the_thing_that_a_func_chooses:
        on("f := {}; g := {}; y := 7;
            thing := func(); return if x > 0 then f(x) else g(x, y) end; end;
            x := 1; (thing()) := 2; x := 0; (thing()) := 3; f; g;")
        => "{[1, 2]}; {[[0, 7], 3]};",
    a_func_may_return_a_left_side:
        on("t := [1, 2, 3]; last := :-> t(#t):; (last()) := 9; t;") => "[1, 2, 9];",
    without_parentheses_a_func_changes_at_a_point:
        on("t := [1]; first := :-> t(1):; first() := 9; t; first();") => "[1]; 9;",
    a_conditional_left_side_assigns_to_the_chosen_one:
        on("a := 1; b := 2; if a > b then a elseif true then b else c end := 0; [a, b, c];")
        => "[1, 0];",
    a_pointer_reaches_a_set_of_images:
        on("m := {[1, 2]}; [setof, 1, name(m)] := {3, 4}; m;") => "{[1, 3], [1, 4]};",
    assignment_takes_the_value_and_not_the_pointer:
        on("t := [1]; x := t(1); t(1) := 2; x;") => "1;",
    a_pointer_needs_a_name: on("[elementof, 1, 2];") => "!Error: Pointer needs a name",
    a_left_side_in_parentheses_must_point: on("(1 + 1) := 3;")
        => "*** (1 + 1) := 3; !Error: Left side is not a pointer",
}
