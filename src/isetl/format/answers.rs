//! Compares printed answers as values: line breaks and the order within sets do not count.

pub fn same_answer(saved: &str, fresh: &str) -> bool {
    normal_form(saved) == normal_form(fresh)
}

/// Undoes the printer's breaks within integers and strings.
fn unbroken(text: &str) -> String {
    let mut whole = String::new();
    for line in text.lines().map(str::trim) {
        match (line.strip_prefix("+\""), whole.chars().next_back()) {
            (Some(rest), Some('"')) => whole.replace_range(whole.len() - 1.., rest),
            (_, Some('\\')) => whole.replace_range(whole.len() - 1.., line),
            _ => whole.extend([" ", line]),
        }
    }
    whole
}

/// The text with single blanks, and the elements of each set sorted.
fn normal_form(text: &str) -> String {
    // For each open bracket: the text before it, and the elements so far.
    let mut open: Vec<(String, Vec<String>)> = Vec::new();
    let (mut current, mut in_string) = (String::new(), false);
    for c in unbroken(text).chars() {
        in_string ^= c == '"';
        match (c, open.last_mut()) {
            _ if in_string => current.push(c),
            ('{' | '[', _) => {
                open.push((format!("{}{c}", std::mem::take(&mut current)), Vec::new()))
            }
            (',', Some((_, elements))) => {
                elements.push(std::mem::take(&mut current).trim().to_owned())
            }
            ('}' | ']', Some((before, elements))) => {
                elements.push(current.trim().to_owned());
                if c == '}' {
                    sort_elements(elements);
                }
                current = format!("{before}{}{c}", elements.join(","));
                open.pop();
            }
            _ if c.is_whitespace() && current.ends_with(' ') => {}
            _ => current.push(if c.is_whitespace() { ' ' } else { c }),
        }
    }
    let unclosed = open.into_iter().map(|(before, elements)| before + &elements.join(",") + ",");
    unclosed.chain([current]).collect::<String>().trim().to_owned()
}

/// A changed func ends in ` then !func(1)!`, which belongs to no one point.
fn sort_elements(elements: &mut Vec<String>) {
    let last = elements.last_mut().filter(|last| last.ends_with('!'));
    let func = last.and_then(|last| last.rfind(" then !func(").map(|at| last.split_off(at)));
    elements.sort();
    elements.extend(func);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn order_counts_in_tuples_and_strings_but_not_in_sets() {
        assert!(same_answer("{[1, {2, 3}],\n \"b, a\"};", "{\"b, a\", [1, {3, 2}]};"));
        assert!(same_answer(
            "{[1, 2], [3, 4] then !func(1)!};",
            "{[3, 4], [1, 2] then !func(1)!};"
        ));
        assert!(!same_answer("[1, 2];", "[2, 1];"));
        assert!(!same_answer("\"{1, 2}\";", "\"{2, 1}\";"));
        assert!(!same_answer("{1, 2};", "{1, 2, 3};"));
        assert!(!same_answer("{1, 2;", "{1, 3;"));
    }

    #[test]
    fn where_a_long_value_was_broken_does_not_count() {
        assert!(same_answer("{12\\\n 34,\n \"ab\"\n +\"cd\"};", "{\"abcd\", 1234};"));
    }
}
