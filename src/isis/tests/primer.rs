//! The examples of the Isis primer, in its order. Its dialogues have shorter wording here.

use super::{check, script};

#[test]
fn constants() {
    check("42 -80 0 0b1111 0b10001000 0b11111111", "42;-80;0;15;136;255");
    check("42.0 -32.5 0.0 6.63e-34 6.02e23 3e8", "42.0;-32.5;0.0;6.63e-34;6.02e+23;300000000.0");
    check("'r' '2' '?' True False Null", "'r';'2';'?';True;False;Null");
    check("0xFFFFFFFFFF 0x28478ddd 0x0", "0xffffffffff;0x28478ddd;0x0");
    check("(proc (x) x) head-insert", "Proc;Cfunc");
    check(
        "[ 3 4 5 ] [ 42.42 'q' True (proc (x) (+ x 42)) ]",
        "[ 3 4 5 ];[ 42.420000 'q' True Proc ]",
    );
    check("[] [ [3 2 1] [2 1] ['x'] [] ]", r#"[];[ [ 3 2 1 ] [ 2 1 ] "x" [] ]"#);
    check(r#""hello!" [ 'h' 'e' 'l' 'l' 'o' '!' ]"#, r#""hello!";"hello!""#);
}

#[test]
fn comments_and_long_expressions() {
    check("43 # ignored\n'x' ##### also", "43;'x'");
    check("[ 1 2 3 #{ over\nthree\nlines } 4 5 6 ]", "[ 1 2 3 4 5 6 ]");
    check("[1 2 3\n4 5 # ignored\n6]", "[ 1 2 3 4 5 6 ]");
}

#[test]
fn errors() {
    check(
        "'qq'\n]\nFalsse",
        "* Error line 1: Bad character constant.;'q';\
         * Error line 2: Too many close parens/brackets.;Null;\
         * Variable 'Falsse' has not been defined.;Null",
    );
}

#[test]
fn variables_and_lists() {
    check(
        r#"(set x 42) (set y "abc") x y (set x [ 1 2 3 ]) x (bound? x) (bound? q)"#,
        r#"42;"abc";42;"abc";[ 1 2 3 ];[ 1 2 3 ];True;False"#,
    );
    check(
        "(set alist [10 11 12 13 14 15]) (alist 3) (alist 10)",
        "[ 10 11 12 13 14 15 ];13;* Index 10 out of range.;Null",
    );
    check(
        r#"(set blist [["a" "1"] ["b" "2"] ["c" "3"]]) ((blist 2) 1)"#,
        r#"[ [ "a" "1" ] [ "b" "2" ] [ "c" "3" ] ];"3""#,
    );
}

#[test]
fn dialogues_that_branch() {
    let greet = r#"(if (= name "Ann") (print "Welcome." newline) (print "Denied." newline))"#;
    for (name, reply) in [("Ann", "Welcome."), ("Bob", "Denied.")] {
        check(&format!("(quiet True) (set name (read-string))\n{name}\n{greet}"), reply);
    }
    let drink = r#"(print (cond ((< age 2) "milk") ((< age 12) "punch") ((< age 21) "shake")
                                ((> age 50) "lemonade") (True "tea")))"#;
    for (age, reply) in [(1, "milk"), (11, "punch"), (20, "shake"), (51, "lemonade"), (30, "tea")] {
        check(&format!("(quiet True) (set age (eval (read-string)))\n{age}\n{drink}"), reply);
    }
    let dinner = r#"(print (switch diet ("meat" "ribs") ("eggs" "omelette") (else "twigs")))"#;
    for (diet, reply) in [("meat", "ribs"), ("eggs", "omelette"), ("wood", "twigs")] {
        check(&format!("(quiet True) (set diet (read-string))\n{diet}\n{dinner}"), reply);
    }
    let guess = r#"(print (cond ((and (= hair "brown") (= shoe 10)) "known")
                                ((or (= hair "green") (> shoe 20) (and (!= hair "red") (!= shoe 5))) "odd")
                                (True "noted")))"#;
    let ask = "(quiet True) (set hair (read-string)) (set shoe (eval (read-string)))";
    for (answers, reply) in [("brown\n10", "known"), ("red\n21", "odd"), ("red\n9", "noted")] {
        check(&format!("{ask}\n{answers}\n{guess}"), reply);
    }
}

#[test]
fn loops_that_sleep() {
    check(
        r#"(quiet True) (set x 10) (while (> x 0) (begin (print x) (sleep 1) (set x (- x 1))))
           (print "Off!" newline)"#,
        "10 9 8 7 6 5 4 3 2 1 Off!",
    );
    let beats = "(quiet True) (set rate (eval (read-string)))\n70\n\
                 (set period (* 60.0 (/ 1.0 rate))) (set x 1)\n\
                 (while True (begin (print x) (sleep period) (set x (+ x 1))))";
    assert_eq!(script(beats).interrupt_on("3").run().output, "1 2 3 \n* Interrupted.\n");
}

#[test]
fn local_environments() {
    check(
        "(quiet True) (set x 3) (set y 7) (set z 32)
         (local (y z) (begin (set y 100) (set z 200) (print (+ x y z))))
         (print (+ x y z))",
        "303 42",
    );
}

#[test]
fn procedures() {
    check(
        "(set add3 (proc (fred) (+ fred 3))) (add3 10) (add3 20 30)",
        "Proc;13;* Incorrect number of arguments in call (2 for 1).;23",
    );
    check("(set dup (proc all (append all all))) (dup 1 2 3 4)", "Proc;[ 1 2 3 4 1 2 3 4 ]");
    check(
        "(set factorial (proc (x) (if (= 0 x) 1 (* x (factorial (- x 1)))))) (factorial 10)",
        "Proc;3628800",
    );
}
