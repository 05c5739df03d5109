//! Damaged files in each format are refused or read, and never cause a panic or a hang.
//!
//! For a longer run, set `DLSP_DAMAGE_ROUNDS` to the number of damaged copies of each sample.

use dlsp_owl::{Draft, Format, ReadOptions, Text};
use dlsp_reasoner::Names;
use fastrand::Rng;

use crate::{EVERYTHING, Read, WRITTEN, obo, rdf, read};

/// What ends, opens or escapes something in one format or another.
pub(crate) const MARKS: &str = "é 人 \u{a0} \u{feff} \0 \r \n \\ \" ' < > ( ) [ ] { } & &# ; : _: # ! @ ^^ , . / .. // % ? = 0 -1 \
    99999999999 <!-- <![CDATA[ ]]> xml:base='../' rdf:parseType='Collection' rdf:nil not inverse Annotations:";

fn rounds() -> u64 {
    std::env::var("DLSP_DAMAGE_ROUNDS").map_or(40, |rounds| rounds.parse().unwrap())
}

fn samples() -> Vec<(Format, String)> {
    let everything = read(EVERYTHING);
    let written = WRITTEN.map(|format| (format, everything.written(format)));
    let by_hand = [(Format::Functional, EVERYTHING), (Format::RdfXml, rdf::EARLY_XML), (Format::Obo, obo::SAMPLE)];
    written.into_iter().chain(by_hand.map(|(format, text)| (format, text.to_owned()))).collect()
}

/// Single words and marks are changed to trip the tokenisers, and whole names and lines to reach what lies behind.
fn damaged(text: &str, random: &mut Rng) -> String {
    let mut pieces: Vec<_> = match random.u8(..3) {
        0 => text.split_inclusive(|it: char| !it.is_alphanumeric()).collect(),
        1 => text.split_inclusive([' ', '\n', '"']).collect(),
        _ => text.split_inclusive('\n').collect(),
    };
    let marks: Vec<_> = MARKS.split(' ').collect();
    for _ in 0..random.usize(1..6) {
        let (at, other) = (random.usize(..pieces.len()), random.usize(..pieces.len()));
        match random.u8(..12) {
            0 => pieces.truncate(at + 1),
            1 | 2 => pieces[at] = "",
            3 | 4 => pieces.swap(at, other),
            5 | 6 => pieces.insert(at, pieces[other]),
            7 | 8 => pieces[at] = pieces[other],
            _ => pieces.insert(at, marks[random.usize(..marks.len())]),
        }
    }
    pieces.concat()
}

/// What is accepted can be written in another format, unless that refuses it, and is read back with nothing left out.
fn check(text: &str, format: Format, target: Format) {
    Format::detect(text);
    _ = dlsp_owl::header(text, format);
    let mut names = Names::default();
    let last_line = text.matches(['\n', '\r']).count() as u32;
    let draft = match Draft::parse(text, format, &ReadOptions::default(), &mut names) {
        Ok(draft) => draft,
        Err(error) => return assert!(error.line.is_some_and(|line| line <= last_line), "{error:?} has no place"),
    };
    let (document, problems) = draft.finish(&[], &names);
    let accepted = Read { document, problems, names };
    read(&accepted.written(Format::Functional)).reports(&[]);
    if let Ok((written, _)) = dlsp_owl::write(accepted.document, target, &accepted.names) {
        read(&written);
    }
}

#[test]
fn a_file_with_pieces_changed_is_refused_or_read() {
    let mut failures = Vec::new();
    for (format, text) in samples() {
        for seed in 0..rounds() {
            let mut random = Rng::with_seed(seed);
            let (text, target) = (damaged(&text, &mut random), WRITTEN[random.usize(..WRITTEN.len())]);
            if std::panic::catch_unwind(|| check(&text, format, target)).is_err() {
                failures.push(format!("seed {seed}, from {format:?} to {target:?}"));
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn a_file_that_is_cut_short_is_refused_where_its_format_can_tell() {
    let mut random = Rng::with_seed(1);
    for (format, text) in samples() {
        let has_closing_mark = matches!(format, Format::Functional | Format::OwlXml | Format::RdfXml);
        for _ in 0..rounds() {
            let start = &text[..text.floor_char_boundary(random.usize(..text.trim_end().len()))];
            let is_refused = Draft::parse(start, format, &ReadOptions::default(), &mut Names::default()).is_err();
            let ends_a_triple = start.trim_end().ends_with('.') || start.is_empty();
            let must_be_refused =
                has_closing_mark || matches!(format, Format::Turtle | Format::NTriples) && !ends_a_triple;
            assert!(is_refused || !must_be_refused, "{format:?} was read from\n{start}");
        }
    }
}

#[test]
fn damaged_bytes_are_refused_or_decoded_to_what_can_be_saved_again() {
    let mut random = Rng::with_seed(1);
    let utf_16 = format!("\u{feff}{}", rdf::EARLY_XML).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let gzipped = dlsp_owl::Encoding::GZIPPED_UTF_8.encode(obo::SAMPLE.to_owned());
    for sample in [EVERYTHING.into(), rdf::EARLY_XML.into(), utf_16, gzipped] {
        for _ in 0..rounds() {
            let mut bytes: Vec<u8> = sample[..random.usize(1..=sample.len())].into();
            let at = random.usize(..bytes.len());
            bytes[at] = random.u8(..);
            if let Ok(Text { content, encoding, .. }) = Text::decode(bytes) {
                assert_eq!(Text::decode(encoding.encode(content.clone())).unwrap().content, content);
            }
        }
    }
}
