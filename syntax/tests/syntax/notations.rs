//! The invariants on seeded jumbles of this language and the notations that its fixes know.

use dlsp_syntax::{FormatOptions, Style};

use crate::invariants::{check_edits, check_format, check_parse};

const LINES: &[&str] = &[
    "A ⊒ ∃ r' . C₁ ⊓ ≥ 2 s .",
    "⟨ a , b ⟩ ∈ r .",
    "expect role r >= s ∘ t . # c",
    "A := B @ p 'l' .",
    "import \"a\" .",
    "$ \\mathsf{ A } & \\sqsubseteq \\exists r ^{ - } . \\{ a \\} $ \\\\",
    "( implies A ( and B ( some r C ) ) ) ; c",
    "T = { A ⊑ B , \n  a:C }",
    "Class: A \n  SubClassOf: B , C \n  Facts: r b",
    "TBox: \n  1. A v - B u 9 r : C ?",
    "K ⊨ Trans ( r )",
];
const OTHERS: &str =
    "\n|\r\n|\n  |'|\\|{|}|(|)|[|]|%|#|:|=|.|,|;|-|·|≥|₂|⁺|⋢|→|not|range|o|ask|`x`|<a,b>|\\not|^|_|é|\u{FEFF}|\u{1b}";

#[test]
fn the_invariants_hold_on_jumbled_notation() {
    let mut random = fastrand::Rng::with_seed(13);
    let others: Vec<_> = OTHERS.split('|').chain(LINES.iter().flat_map(|line| line.split(' '))).collect();
    for _ in 0..400 {
        let mut pieces: Vec<_> = random.choice(LINES).unwrap().split(' ').collect();
        for _ in 0..random.usize(..4) {
            let at = random.usize(..pieces.len());
            match random.u8(..3) {
                0 => drop(pieces.remove(at)),
                1 => pieces[at] = random.choice(&others).unwrap(),
                _ => pieces.insert(at, random.choice(&others).unwrap()),
            }
        }
        let text: String =
            pieces.iter().flat_map(|piece| [*piece, if random.u8(..4) == 0 { "" } else { " " }]).collect();
        check_parse(&text);
        let style = random.choice([Style::Preserve, Style::Unicode, Style::Ascii]).unwrap();
        check_format(&text, &FormatOptions { style, width: random.usize(1..60) });
        check_edits([(0..0, "X ⊑ Y\nZ ⊑ W"), (6..6, &*text)].into_iter());
    }
}
