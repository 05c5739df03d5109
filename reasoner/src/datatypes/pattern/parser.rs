//! The regular expressions of XML Schema 1.1, appendix G. Unlike others they have no anchors, and they subtract classes.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::PatternError::{self, Malformed, Oversized};
use super::Regex;

const LONGEST_PATTERN: usize = 10_000;
const DEEPEST_NESTING: usize = 100;

const NAME_START: &str = ":A-Z_a-z\u{C0}-\u{D6}\u{D8}-\u{F6}\u{F8}-\u{2FF}\u{370}-\u{37D}\u{37F}-\u{1FFF}\u{200C}\u{200D}\
    \u{2070}-\u{218F}\u{2C00}-\u{2FEF}\u{3001}-\u{D7FF}\u{F900}-\u{FDCF}\u{FDF0}-\u{FFFD}\u{10000}-\u{EFFFF}";
const NAME_REST: &str = "\\-.0-9\u{B7}\u{300}-\u{36F}\u{203F}\u{2040}";
const CATEGORIES: &str =
    "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po Z Zs Zl Zp S Sm Sc Sk So C Cc Cf Co Cn";

pub(super) fn parse(pattern: &str) -> Result<Regex, PatternError> {
    if pattern.chars().count() > LONGEST_PATTERN {
        return Err(Oversized);
    }
    let mut parser = Parser { rest: pattern };
    let regex = parser.choice(0)?;
    if parser.rest.is_empty() { Ok(regex) } else { Err(Malformed) }
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, prefix: &str) -> Result<(), PatternError> {
        if self.eat(prefix) { Ok(()) } else { Err(Malformed) }
    }

    fn next(&mut self) -> Result<char, PatternError> {
        let character = self.rest.chars().next().ok_or(Malformed)?;
        self.rest = &self.rest[character.len_utf8()..];
        Ok(character)
    }

    fn until_closing_brace(&mut self) -> Result<&'a str, PatternError> {
        let inside;
        (inside, self.rest) = self.rest.split_once('}').ok_or(Malformed)?;
        Ok(inside)
    }

    fn choice(&mut self, depth: usize) -> Result<Regex, PatternError> {
        let mut branches = Vec::new();
        loop {
            let mut pieces = Vec::new();
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                let atom = self.atom(depth)?;
                pieces.push(self.quantified(atom)?);
            }
            branches.push(Regex::Sequence(pieces));
            if !self.eat("|") {
                return Ok(Regex::Choice(branches));
            }
        }
    }

    fn atom(&mut self, depth: usize) -> Result<Regex, PatternError> {
        Ok(match self.next()? {
            '(' => {
                let group = self.choice(deeper(depth)?)?;
                self.expect(")")?;
                group
            }
            '[' => self.class(depth)?.into(),
            '\\' => self.escape()?.into(),
            '.' => known_class("[^\n\r]")?.into(),
            '?' | '*' | '+' | '{' | '}' | ']' => return Err(Malformed),
            character => range(character, character).into(),
        })
    }

    fn quantified(&mut self, atom: Regex) -> Result<Regex, PatternError> {
        let number = |digits: &str| {
            if super::super::number::is_digits(digits) { digits.parse().map_err(|_| Oversized) } else { Err(Malformed) }
        };
        let (least, most) = match () {
            () if self.eat("?") => (0, Some(1)),
            () if self.eat("*") => (0, None),
            () if self.eat("+") => (1, None),
            () if self.eat("{") => {
                let inside = self.until_closing_brace()?;
                let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
                (number(least)?, (!most.is_empty()).then(|| number(most)).transpose()?)
            }
            () => return Ok(atom),
        };
        if most.is_some_and(|most| most < least) {
            return Err(Malformed);
        }
        Ok(Regex::Repeat { body: Box::new(atom), least, most })
    }

    /// What follows an opening square bracket.
    fn class(&mut self, depth: usize) -> Result<ClassUnicode, PatternError> {
        let is_negated = self.eat("^");
        let mut class = self.class_part()?;
        while !self.rest.starts_with(']') && !self.rest.starts_with("-[") {
            class.union(&self.class_part()?);
        }
        if is_negated {
            class.negate();
        }
        if self.eat("-[") {
            class.difference(&self.class(deeper(depth)?)?);
        }
        self.expect("]")?;
        Ok(class)
    }

    fn class_part(&mut self) -> Result<ClassUnicode, PatternError> {
        let first = self.class_member()?;
        let is_range = !["-]", "-[", "--["].iter().any(|ending| self.rest.starts_with(ending));
        match only_character(&first) {
            Some(start) if is_range && self.eat("-") => {
                let end = only_character(&self.class_member()?).filter(|&end| start <= end).ok_or(Malformed)?;
                Ok(range(start, end))
            }
            _ => Ok(first),
        }
    }

    fn class_member(&mut self) -> Result<ClassUnicode, PatternError> {
        match self.next()? {
            '\\' => self.escape(),
            '[' | ']' => Err(Malformed),
            character => Ok(range(character, character)),
        }
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Result<ClassUnicode, PatternError> {
        let letter = self.next()?;
        let mut class = match letter {
            'n' => range('\n', '\n'),
            'r' => range('\r', '\r'),
            't' => range('\t', '\t'),
            's' | 'S' => known_class("[ \t\n\r]")?,
            'i' | 'I' => known_class(&format!("[{NAME_START}]"))?,
            'c' | 'C' => known_class(&format!("[{NAME_START}{NAME_REST}]"))?,
            'd' | 'D' => known_class(r"\p{Nd}")?,
            'w' | 'W' => known_class(r"[^\p{P}\p{Z}\p{C}]")?,
            'p' | 'P' => {
                self.expect("{")?;
                property(self.until_closing_brace()?)?
            }
            _ if r"\|.?*+(){}-[]^".contains(letter) => range(letter, letter),
            _ => return Err(Malformed),
        };
        if letter.is_ascii_uppercase() {
            class.negate();
        }
        Ok(class)
    }
}

fn deeper(depth: usize) -> Result<usize, PatternError> {
    if depth < DEEPEST_NESTING { Ok(depth + 1) } else { Err(Oversized) }
}

fn range(start: char, end: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(start, end)])
}

fn only_character(class: &ClassUnicode) -> Option<char> {
    match class.ranges() {
        [only] if only.start() == only.end() => Some(only.start()),
        _ => None,
    }
}

/// A class written in the syntax of the `regex` crate, which holds the Unicode tables.
fn known_class(syntax: &str) -> Result<ClassUnicode, PatternError> {
    match regex_syntax::parse(syntax).map_err(|_| Malformed)?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Ok(class),
        HirKind::Literal(literal) => Ok(ClassUnicode::new(
            String::from_utf8_lossy(&literal.0).chars().map(|only| ClassUnicodeRange::new(only, only)),
        )),
        _ => Err(Malformed),
    }
}

/// A general category, or a block such as `IsBasicLatin`.
fn property(name: &str) -> Result<ClassUnicode, PatternError> {
    if CATEGORIES.split(' ').any(|category| category == name) {
        return known_class(&format!(r"\p{{{name}}}"));
    }
    // XML Schema keeps the names that three blocks had in Unicode 3.1.
    let wanted = match name.strip_prefix("Is").ok_or(Malformed)? {
        "Greek" => "GreekandCoptic",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksforSymbols",
        "PrivateUse" => return known_class("[\u{E000}-\u{F8FF}\u{F0000}-\u{FFFFD}\u{100000}-\u{10FFFD}]"),
        other => other,
    };
    // Every block starts at a multiple of sixteen.
    let mut blocks = ('\0'..=char::MAX).step_by(16).filter_map(unicode_blocks::find_unicode_block);
    let block = blocks.find(|block| block.name().chars().filter(|&letter| letter != ' ').eq(wanted.chars()));
    block.and_then(|block| Some(range(char::from_u32(block.start())?, char::from_u32(block.end())?))).ok_or(Malformed)
}
