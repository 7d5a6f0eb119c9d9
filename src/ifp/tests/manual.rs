//! The applications that the original reference gives, its equations, and our own examples.

use super::{assert_results, output};
use crate::ifp::PROFILE;

#[test]
fn applications_of_the_reference() {
    assert_results(
        "DEF Square AS [id,id] | *; DEF foo AS bar; (* DEF foo AS id; *)",
        r#"
        <<3 4> <math arith "+">> : apply -> 7
        <<<a b c> <w x y z> <i j>> w> : assoc -> <w,x,y,z>
        <<<a b c> <w x y z> <i j>> U> : assoc -> f
        9 : Square -> 81
        923 : #<cat in hat> -> <cat,in,hat>
        <a b c d e f> : #427 -> 427
        ? : #<q w er t y> -> ?
        5 : #? -> ?
        <a b c d e> : 1 -> a
        <a b c d e> : 2 -> b
        <apple banana cherry> : 1r -> cherry
        <apple banana cherry> : 4 -> ?
        hello : 1 -> ?
        <1 a 2.5 <3>> : FILTER numeric END -> <1,2.5>
        <1 2 3> : INSERT + END -> 6
        <foo> : def -> <bar>
        "#,
    );
    assert_eq!(output("<1 3 5> : EACH @banana END"), "banana: 1\nbanana: 3\nbanana: 5\n<1,3,5>\n");
}

#[test]
fn both_definitions_of_sum_take_the_empty_sequence() {
    for body in ["IF null THEN #0 ELSE INSERT + END END", "[id,#0] | apndr | INSERT + END"] {
        assert_results(&format!("DEF sum AS {body};"), "<<> <4 5>> : EACH sum END -> <0,9>");
    }
}

#[test]
fn each_form_equals_its_defining_equation() {
    assert_results(
        "DEF Filter AS EACH IF odd THEN [id] ELSE [ ] END END | cat;
         DEF Insert AS IF tl|null THEN 1 ELSE [1,tl | Insert] | - END;
         DEF While AS IF [length,#2] | > THEN tl | While ELSE id END;
         DEF Fetch AS IF EACH pair END | all THEN [id,#k]|assoc|2 ELSE #? END;",
        "<1 2 3 5> : [Filter, FILTER odd END] -> <<1,3,5>,<1,3,5>>
         <9 4 2> : [Insert, INSERT - END, reverse | INSERT reverse|- END] -> <7,7,3>
         <a b c d> : [While, WHILE [length,#2] | > DO tl end] -> <<c,d>,<c,d>>
         <<j 1> <k 2>> : [Fetch, ^k] -> <2,2>",
    );
}

#[test]
fn arithmetic_at_its_edges() {
    assert_results(
        "",
        "<-9223372036854775808 -1> : [%,div,mod] -> <9223372036854775808,9223372036854775808,0>
         -9223372036854775808 : [minus, minus|minus|add1] -> <9223372036854775808,-9223372036854775807>
         <<10 400> <10 399>> : EACH power END | [1|add1,2] | % -> 10
         <<-7.5 2> <7.5 -2> <1 0.1> <1e20 3> <2.5 0>> : EACH mod END -> <0.5,-0.5,0,1,0>
         <0 0> : power -> 1
         <1 100000000000000000000> : power -> 1
         0.0 : [id,#-1] | * -> 0
         <1000000 1000001> : [=, [1,[2,#1.0]|*] | [=,<,>=]] -> <f,<t,f,t>>
         <10 400> : power | [id,#1e300] | [=,>] -> <f,t>
         <<a b c> 2.0> : [pick,takel,2|odd] -> <b,<a,b>,f>
         <1e999 inf nan 1. - .> : EACH numeric END -> <f,f,f,t,f,f>",
    );
}

#[test]
fn functions_as_objects() {
    assert_results(
        "DEF Swap AS {[a,b] := id} [b,a];",
        "<<6 7> (*)> : apply -> 42
         <<6 7> (/math/logic/<=)> : apply -> t
         <6 7> : [≤,≥,≠] -> <t,f,t>
         <<1 2> <reverse>> : apply -> <2,1>
         <Swap> : def | [#<1 2>, id] | apply -> <2,1>
         <1 <<sys compose>>> : apply -> 1
         x : #<(id) <(tl)> 1> -> <<sys,id>,<<sys,tl>>,1>
         x : {tl := id} #(tl) -> <sys,tl>
         <1 2> : {a := 1} {a := 2} {b := Swap} [a,b] -> <2,<2,1>>
         <7> : def -> f",
    );
}

#[test]
fn the_examples_give_their_answers() {
    let answers = [
        "green <5,4,3,2,1> <7,12,4> 11 <1,3> 15511210043330985984000000",
        "<1,2,3,4,5,6,10,12,15,20,30,60> <2,3,5,7,11,13,17,19,23,29,31,37> <6,28,496> 51",
        "<<2,1>,<4,3>> 354224848179261915075 18",
        "<apple,fig,lime,pear> <t,f> <<i,4>,<s,4>,<p,2>>",
        "1.73205 0.25 0.333333 < <sys,compose> <<sys,construct>,<sys,id>,<<sys,constant>,3>> <math,arith,power> >",
    ];
    let run = |text| output(text).split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(
        PROFILE.examples.iter().map(|example| run(example.text)).collect::<Vec<_>>(),
        answers
    );
}
