//! Breaks printed text into lines, at the shallowest blank, so that it can be read back.

use super::{Output, Sink};
use crate::isetl::value::{Fault, Outcome};
use crate::limits;

pub struct Breaker<'a> {
    output: Output<'a>,
    width: usize,
    /// Starts with `indent` blanks.
    line: String,
    columns: usize,
    indent: usize,
}

impl<'a> Breaker<'a> {
    pub fn new(width: usize, output: Output<'a>) -> Self {
        Self { output, width, line: String::with_capacity(width + 8), columns: 0, indent: 0 }
    }

    /// Writes the last line and its `;`.
    pub fn finish(mut self) -> Outcome<()> {
        self.line += ";\n";
        (self.output)(&self.line)
    }

    /// The offset and depth of the best blank. If there is none, whether the line ends in a string.
    fn best_blank(&self) -> Result<(usize, usize), bool> {
        let (mut depth, mut in_string, mut best) = (self.indent, false, None);
        for (at, byte) in self.line.bytes().enumerate().skip(self.indent) {
            match byte {
                b'"' => in_string = !in_string,
                _ if in_string => {}
                b'[' | b'{' => depth += 1,
                b']' | b'}' => depth = depth.saturating_sub(1),
                b' ' if depth < self.indent => return Ok((at, depth)),
                b' ' if best.is_none_or(|(_, least)| depth <= least) => best = Some((at, depth)),
                _ => {}
            }
        }
        best.ok_or(in_string)
    }

    fn break_line(&mut self) -> Outcome<()> {
        limits::poll()?;
        let (blank, depth) = loop {
            match self.best_blank() {
                Ok(best) => break best,
                Err(true) => self.line += "\" +\"",
                Err(false) => self.line += "\\ ",
            }
        };
        self.line.replace_range(blank..=blank, "\n");
        (self.output)(&self.line[..=blank])?;
        if 4 * depth > 3 * self.width {
            return Err(Fault::message("Nesting too deep for pretty printer."));
        }
        self.line.replace_range(..=blank, &" ".repeat(depth));
        (self.indent, self.columns) = (depth, self.line.chars().count());
        Ok(())
    }
}

impl Sink for Breaker<'_> {
    fn unit(&mut self, unit: &str) -> Outcome<()> {
        while self.columns >= self.width {
            self.break_line()?;
        }
        self.line += unit;
        self.columns += unit.chars().count();
        Ok(())
    }

    fn text(&mut self, text: &str) -> Outcome<()> {
        if self.columns + text.len() <= self.width {
            return self.unit(text);
        }
        text.split_inclusive(|_| true).try_for_each(|unit| self.unit(unit))
    }
}
