//! The edges of the machine's quick ways and of the sets' indexes, where each hands over.

use super::{Isetl, sessions};
use crate::engine::testing::Script;

const GRID: &str =
    "R := {[a, b] : a, b in [0..5]}; has := :a, b -> if [a, b] in R then 1 else 0 end:;";

sessions! {
    a_pair_is_found_whatever_form_its_parts_have:
        format!("{GRID} [has(1, 2), has(1.0, 2), has(1, 6), has(-1, 2), has(1, om), has(\"a\", 2)];")
        => "[1, 1, 0, 0, 0, 0];",
    a_pair_with_another_origin_is_another_pair:
        format!("{GRID} has(1, 2); o := origin(0); has(1, 2);") => "1; 0;",
    pairs_beyond_the_exact_hashes_are_told_apart:
        format!("{GRID} R := R with [32768, 0] with [0, 32768];
            [has(32768, 0), has(0, 32768), has(32767, 0), has(1, 32768), has(65536, 0)];")
        => "[1, 1, 0, 0, 0];",
    a_pair_is_one_value_in_either_form:
        "held := [1] with 2; big := [2 ** 31 - 1, -2 ** 31]; #{held, [1, 2], [1.0, 2], 1 @ [1, 2]};
        #{big, [k : k in big], [2 ** 31, -2 ** 31]}; big; {[held, 5]}(1, 2); {[[1, 2], 5]}(held);"
        => "1; 2; [2147483647, -2147483648]; 5; 5;",
    a_packed_pair_changes_in_one_variable:
        "p := [1, 2]; q := p; q(1) := 5; r := p; take e fromb r; s := p; s(2..) := p; [p, q, r, s];
        m := {[k, k] : k in [1..20]}; n := m; m(3) := 4; m(3) := 2 ** 40; m(3) := 6; [m(3), n(3)];"
        => "[[1, 2], [5, 2], [2], [1, 1, 2]]; [6, 3];",
    numbers_stay_found_as_their_table_turns_dense:
        "m := {}; for k in [500, 497..2] + [10 ** 6] + [0..3000] do m(k) := k; end;
        for k in [0, 2..3000] do m(k) := om; end; #m; m(10 ** 6); m(7.0); m(3001);
        forall k in [0..3000] | m(k) = if odd(k) then k end;"
        => "1501; 1000000; 7; OM; true;",
    a_set_that_numbers_pass_through_keeps_only_those_it_holds:
        "S := {}; for k in [1..5000] do S := S with 200 * k less 200 * (k - 20); end;
        #S; [200 * k in S : k in [1, 4980, 4981, 5000]];"
        => "20; [false, false, true, true];",
    a_change_at_a_point_shows_in_membership:
        "m := {[k, k] : k in [1..20]}; [3, 3] in m; m(3) := 4; m(3) := 5; [3, 3] in m;
        [3, 5] in m; m := m with [3, 6]; [3, 6] in m; m{3}; m(4); m(21);"
        => "true; false; true; true; {5, 6}; 4; OM;",
    a_key_takes_the_form_it_was_last_given:
        "m := {[k, 0] : k in [1..20]}; m(3.0) := 1; {k : [k, v] in m | v = 1};
        m(3) := 2; {k : [k, v] in m | v = 2};"
        => "{3.000}; {3};",
    a_func_keeps_its_points_without_pairs:
        "f := :a, b -> 0:; f(1, 2) := 7; f(1.0, 3) := 8; f(40000, 1) := 9; g := f; f(1, 2) := om;
        [f(1, 2), g(1.0, 2), f([1, 3]), f(40000, 1)]; g;"
        => "[0, 7, 8, 9]; {[[1, 2], 7], [[1.000, 3], 8], [[40000, 1], 9] then !func(1)!};",
    a_matrix_entry_changes_in_one_row_of_one_variable:
        "row := [0, 0]; m := [row, row]; for i in [1, 2] do m(1)(i) := i; n := m; m(2)(i) := -i; end;
        m; n; row; m(1)(2) := om; m;"
        => "[[1, 2], [-1, -2]]; [[1, 2], [-1, 0]]; [0, 0]; [[1], [-1, -2]];",
    sums_and_products_carry_on_past_a_word:
        "%+[2 ** 62, 2 ** 62, 1, 0.5] = 2.0 ** 63; %+[2 ** 62, 2 ** 62, 1];
        %*[2 ** 64, -3, 2 ** 62, 4, 0.5] = -3 * 2.0 ** 127; %*[2 ** 64, 5, 0, 7];"
        => "true; 9223372036854775809; true; 0;",
    a_big_integer_changed_in_place_leaves_its_copy:
        "a := 2 ** 64; b := a; a := a div 4; a := a + 1; c := -b; c := c div 3; [a, b]; c;"
        => "[4611686018427387905, 18446744073709551616]; -6148914691236517206;",
    small_predefined_funcs_hand_over_at_their_edges:
        "f := :x -> [abs(x), even(x), max(x, 0)]:; f(-2 ** 63 + 0); g := :x -> sqrt(x):;
        [g(-1.0), g(4.0), char(0), char(256), ord(\"ab\"), ord(\"Ā\")];"
        => "[9223372036854775808, true, 0]; [OM, 2.000, OM, \"Ā\", OM, 256];",
    floats_and_integers_compare_exactly_and_nan_with_nothing:
        "nan := 1.0e308 * 9 * 0; big := 2 ** 53 + 1; x := float(big);
        [nan < 1, nan >= 1, nan = 0, nan /= 0, x < big, x = big, 0.5 > 0, 2.0 = 2]; big / 1 = x;"
        => "[false, false, false, true, true, false, true, true]; true;",
    only_a_collection_of_the_same_kind_and_origin_is_empty:
        "[{} = {}, [] = {}, \"\" = [], om = {}, 0 @ [] = [], [om] = [], {1} /= {}];"
        => "[true, false, false, false, false, true, true];",
    a_constant_set_is_whole_each_time:
        "f := func(); local S; S := {1, \"a\"}; S := S less 1 with #S; return S; end; f(); f();"
        => "{2, \"a\"}; {2, \"a\"};",
    powers_floors_and_ranges_hand_over_at_their_edges:
        "top := 2 ** 63 - 1; [(-1) ** 101, 2 ** 63, 0 ** 3, (-2.0) ** 3, floor(-0.5), floor(2.5)];
        [top in [-top..top], 0 in [1..0], 2.0 in [1..2]]; [top - 1..top](2) = top; ln(0);"
        => "[-1, 9223372036854775808, 0, -8.000, -1, 2]; [true, false, true]; true; OM;",
    an_outer_source_may_call_while_inner_loops_hold_values:
        "f := :t -> [t, t]:; [a + b : i in [1, 2], a in f([i] + [0]), b in f([i])](5);" => "[2, 0, 2];",
}

#[test]
fn a_global_that_fills_the_memory_is_named() {
    let script = Script::new(&Isetl, "t := []; while true do t := t with 1; end;");
    let hint = script.memory_limit(16 << 20).run().diagnostics.remove(0).hint.unwrap();
    assert!(hint.ends_with("`t := om;` frees them"), "{hint}");
}
