//! Settings: the nearest `dlsp.toml`, and the options of the editor or the command line.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use dlsp_reasoner::Budget;
use dlsp_syntax::{FormatOptions, Style};
use ignore::gitignore::GitignoreBuilder;
use toml::de::{DeTable, DeValue};

use crate::output::{Code, FileId, Level, LoadError};

const FILE_NAME: &str = "dlsp.toml";
const MIB: usize = 1 << 20;
const DEFAULT_MEMORY_MIB: usize = 4096;

/// What the editor or the command line says. What is set here wins over `dlsp.toml`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub timeout: Option<Duration>,
    /// In bytes.
    pub memory: Option<usize>,
    /// The preferred language of labels.
    pub language: Option<String>,
}

/// The options and the nearest `dlsp.toml`, merged.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub timeout: Option<Duration>,
    /// In bytes.
    pub memory: usize,
    pub language: String,
    /// Whether the formatter writes ASCII or Unicode; unset, it keeps each spelling.
    pub ascii: Option<bool>,
    pub(crate) width: Option<usize>,
    levels: BTreeMap<Code, Option<Level>>,
    /// The folder of `dlsp.toml`, from which the next two count.
    pub(crate) folder: Option<PathBuf>,
    /// The files from which the project's ontologies are reached.
    pub(crate) roots: Vec<String>,
    /// Patterns as in `.gitignore`.
    pub(crate) exclude: Vec<String>,
    /// The editor goes on with the defaults after a mistake in `dlsp.toml`, and reports it.
    pub(crate) mistake: Option<LoadError>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            timeout: None,
            memory: DEFAULT_MEMORY_MIB.saturating_mul(MIB),
            language: "en".into(),
            ascii: None,
            width: None,
            levels: BTreeMap::new(),
            folder: None,
            roots: Vec::new(),
            exclude: Vec::new(),
            mistake: None,
        }
    }
}

/// The nearest `dlsp.toml` in or above a folder.
pub(crate) fn find_file(folder: &Path) -> Option<PathBuf> {
    folder.ancestors().map(|folder| folder.join(FILE_NAME)).find(|path| path.is_file())
}

/// The bytes of `dlsp.toml` that are wrong, and a message.
type Mistake = (Range<usize>, String);

impl Settings {
    /// The file itself need not exist. Fails if its `dlsp.toml` has a mistake.
    pub fn for_file(file: &FileId, options: &Options) -> Result<Self, LoadError> {
        let Some(path) = file.folder().and_then(find_file) else {
            return Ok(Self::default().with(options));
        };
        let file = FileId::from_path(&path);
        let text = dlsp_owl::Text::load(&path).map_err(|error| LoadError::new(&file, error))?.content;
        Self::parse(&text)
            .map(|settings| Self { folder: path.parent().map(Into::into), ..settings }.with(options))
            .map_err(|(span, message)| {
                let line = text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
                LoadError { file, line: Some(line), message }
            })
    }

    /// None for a code that is turned off.
    pub fn level(&self, code: Code) -> Option<Level> {
        self.level_or(code, code.level())
    }

    pub(crate) fn level_or(&self, code: Code, usual: Level) -> Option<Level> {
        code.governed_by().find_map(|code| self.levels.get(&code).copied()).unwrap_or(Some(usual))
    }

    /// Its clock starts now.
    pub(crate) fn budget(&self) -> Budget {
        let budget = Budget::default().with_memory(self.memory);
        match self.timeout {
            Some(timeout) => budget.with_timeout(timeout),
            None => budget,
        }
    }

    /// Whether the reasoner finds the same under both. The levels count, since a check that is off is not run.
    pub(crate) fn reasons_like(&self, other: &Self) -> bool {
        (self.timeout, self.memory, &self.levels) == (other.timeout, other.memory, &other.levels)
    }

    /// `ascii` overrides the style that they give.
    pub(crate) fn format_options(&self, ascii: Option<bool>) -> FormatOptions {
        let style =
            ascii.or(self.ascii).map_or(Style::Preserve, |ascii| if ascii { Style::Ascii } else { Style::Unicode });
        FormatOptions { style, width: self.width.unwrap_or(FormatOptions::default().width) }
    }

    pub(crate) fn with(self, options: &Options) -> Self {
        Self {
            timeout: options.timeout.or(self.timeout),
            memory: options.memory.unwrap_or(self.memory),
            language: options.language.clone().unwrap_or(self.language),
            ..self
        }
    }

    fn parse(text: &str) -> Result<Self, Mistake> {
        let tables =
            DeTable::parse(text).map_err(|error| (error.span().unwrap_or(0..0), error.message().to_owned()))?;
        let mut settings = Self::default();
        for (name, table) in tables.get_ref() {
            let keys = match &**name.get_ref() {
                "levels" => Code::ALL.iter().map(|code| code.as_str()).collect(),
                "reasoning" => vec!["timeout", "memory"],
                "labels" => vec!["language"],
                "project" => vec!["roots", "exclude"],
                "format" => vec!["style", "width"],
                other => {
                    let tables = "[levels], [reasoning], [labels], [project] and [format]";
                    return Err((name.span(), format!("`{other}` is no table of {FILE_NAME}; there are {tables}")));
                }
            };
            let table =
                table.get_ref().as_table().ok_or_else(|| (name.span(), format!("write `[{name}]` as a table")))?;
            for (key, value) in table {
                if !keys.contains(&&**key.get_ref()) {
                    return Err((key.span(), format!("[{name}] has no key `{key}`; it has {}", keys.join(", "))));
                }
                let expected = settings.set(key.get_ref(), value.get_ref());
                expected.map_err(|expected| (value.span(), format!("`{key}` must be {expected}")))?;
            }
        }
        Ok(settings)
    }

    /// For a key of its table. The error says what the key takes.
    fn set(&mut self, key: &str, value: &DeValue<'_>) -> Result<(), &'static str> {
        let whole = value.as_integer().and_then(|number| usize::from_str_radix(number.as_str(), number.radix()).ok());
        let whole = whole.filter(|&number| number > 0);
        match (key, Code::parse(key)) {
            (_, Some(code)) => {
                let level = Level::ALL.into_iter().find(|level| Some(level.as_str()) == value.as_str());
                if level.is_none() && value.as_str() != Some("off") {
                    return Err(r#""error", "warning", "information", "hint" or "off""#);
                }
                self.levels.insert(code, level);
            }
            ("timeout", _) => {
                let seconds = whole.map(|it| it as f64).or_else(|| value.as_float()?.as_str().parse().ok());
                let timeout = seconds.and_then(|it| Duration::try_from_secs_f64(it).ok()).filter(|it| !it.is_zero());
                self.timeout = Some(timeout.ok_or("a number of seconds above zero")?);
            }
            ("memory", _) => self.memory = whole.ok_or("a whole number of MiB above zero")?.saturating_mul(MIB),
            ("language", _) => self.language = value.as_str().ok_or(r#"a language tag such as "de""#)?.into(),
            ("roots", _) => self.roots = strings(value).ok_or(r#"a list of files, such as ["src/main.owl"]"#)?,
            ("exclude", _) => {
                let are_valid =
                    |all: &Vec<String>| all.iter().all(|it| GitignoreBuilder::new("").add_line(None, it).is_ok());
                self.exclude = strings(value).filter(are_valid).ok_or(r#"a list of patterns, such as ["imports/"]"#)?;
            }
            ("width", _) => self.width = Some(whole.ok_or("a whole number of columns above zero")?),
            ("style", _) => {
                let style = value.as_str().filter(|style| ["ascii", "unicode"].contains(style));
                self.ascii = Some(style.ok_or(r#""unicode" or "ascii""#)? == "ascii");
            }
            _ => unreachable!("`parse` lets through only these keys"),
        }
        Ok(())
    }
}

fn strings(value: &DeValue<'_>) -> Option<Vec<String>> {
    value.as_array()?.iter().map(|item| item.get_ref().as_str().map(Into::into)).collect()
}
