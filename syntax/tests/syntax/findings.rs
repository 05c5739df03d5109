//! Texts on which fuzzing found an invariant broken.

use dlsp_syntax::{FormatOptions, Style};

use crate::invariants::{check_edits, check_format, check_parse};

const FINDINGS: &[&str] = &[
    // A form feed counted as indentation, but not as a space.
    " A\n\u{c}B",
    // With mixed line ends, formatting changed which one comes first.
    "\nA\r,\r\rB",
];

#[test]
fn the_invariants_hold_on_each_finding() {
    for text in FINDINGS {
        check_parse(text);
        check_edits(text.split_inclusive(|_| true).rev().map(|character| (0..0, character)));
        for (style, width) in
            [Style::Preserve, Style::Unicode, Style::Ascii].into_iter().flat_map(|it| [(it, 1), (it, 80)])
        {
            check_format(text, &FormatOptions { style, width });
        }
    }
}
