//! Diagnostics as JSON, as SARIF 2.1.0, and as annotations for GitHub Actions.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{MAIN_SEPARATOR, Path};

use dlsp_analysis::Level;
use serde_json::{Value, json};

use super::{Finding, Place};
use crate::cli::{Output, escape, json};

const SARIF_SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";

pub(in crate::cli) fn json(findings: &[Finding], out: &mut Output) -> io::Result<()> {
    let entry = |Place { file, line, column, .. }: &Place, message: &str| json!({ "file": file, "line": line, "column": column, "message": message });
    let entries = findings.iter().map(|finding| {
        let mut own = entry(&finding.place, &finding.message);
        own["level"] = finding.level.as_str().into();
        own["code"] = finding.code.as_str().into();
        own["related"] = finding.related.iter().map(|(place, message)| entry(place, message)).collect();
        own
    });
    json::write(&entries.collect::<Value>(), out)
}

/// The run counts as successful if every file could be read.
pub(in crate::cli) fn sarif(findings: &[Finding], has_read_all: bool, out: &mut Output) -> io::Result<()> {
    let codes: BTreeSet<_> = findings.iter().map(|finding| finding.code).collect();
    let rules = codes.iter().map(|code| {
        json!({
            "id": code.as_str(),
            "shortDescription": { "text": code.summary() },
            "fullDescription": { "text": format!("{}. {}", code.summary(), code.advice()) },
            "help": { "text": code.advice() },
            "defaultConfiguration": { "level": sarif_level(code.level()) },
        })
    });
    let results = findings.iter().map(|finding| {
        let related = finding.related.iter().enumerate().map(|(id, (place, message))| {
            json!({ "id": id, "physicalLocation": sarif_location(place), "message": { "text": sarif_text(message, false) } })
        });
        json!({
            "ruleId": finding.code.as_str(),
            "level": sarif_level(finding.level),
            "message": { "text": sarif_message(finding) },
            "locations": [{ "physicalLocation": sarif_location(&finding.place) }],
            "relatedLocations": related.collect::<Value>(),
        })
    });
    let driver = json!({ "name": "dlsp", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Value>() });
    let run = json!({
        "tool": { "driver": driver },
        "invocations": [{ "executionSuccessful": has_read_all }],
        "columnKind": "unicodeCodePoints",
        "results": results.collect::<Value>(),
    });
    json::write(&json!({ "$schema": SARIF_SCHEMA, "version": "2.1.0", "runs": [run] }), out)
}

fn sarif_level(level: Level) -> &'static str {
    if level <= Level::Warning { level.as_str() } else { "note" }
}

/// GitHub shows a related location only if the message links to it.
fn sarif_message(Finding { message, related, .. }: &Finding) -> String {
    let link = |(id, (place, text)): (usize, &(Place, String))| {
        format!("\n[{}]({id})", sarif_text(&format!("{}:{}: {text}", place.file, place.line), true))
    };
    sarif_text(message, !related.is_empty()) + &related.iter().enumerate().map(link).collect::<String>()
}

/// In a SARIF message `[text](target)` is a link, and braces mark a placeholder.
fn sarif_text(text: &str, is_beside_links: bool) -> String {
    let text = text.replace('{', "{{").replace('}', "}}");
    if is_beside_links || text.contains("](") {
        text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]")
    } else {
        text
    }
}

fn sarif_location(place: &Place) -> Value {
    let is_absolute = Path::new(&place.file).is_absolute();
    let path = place.file.replace(MAIN_SEPARATOR, "/");
    let path =
        escape::percent(&path, |it| it.is_ascii_alphanumeric() || "/-._~".contains(it) || is_absolute && it == ':');
    let uri = if is_absolute { format!("file:///{}", path.trim_start_matches('/')) } else { path.into_owned() };
    json!({
        "artifactLocation": { "uri": uri },
        "region": {
            "startLine": place.line,
            "startColumn": place.column,
            "endLine": place.end_line,
            "endColumn": place.end_column,
        },
    })
}

pub(in crate::cli) fn github(findings: &[Finding], out: &mut Output) -> io::Result<()> {
    for Finding { level, code, message, place, related } in findings {
        let command = if *level <= Level::Warning { level.as_str() } else { "notice" };
        let file = escape::percent(&place.file, |it| !"%:,".contains(it) && !escape::is_active(it));
        write!(out, "::{command} file={file},line={},endLine={}", place.line, place.end_line)?;
        // GitHub refuses columns on an annotation of several lines.
        if place.line == place.end_line {
            write!(out, ",col={},endColumn={}", place.column, place.end_column)?;
        }
        let related = related.iter().map(|(place, message)| format!("{}:{}: {message}", place.file, place.line));
        let lines =
            [message.clone()].into_iter().chain(related).map(|line| escape::terminal(&line).replace('%', "%25"));
        writeln!(out, ",title={}::{}", code.as_str(), lines.collect::<Vec<_>>().join("%0A"))?;
    }
    Ok(())
}
