//! Files as people save them.

use dlsp_owl::{Encoding, Text};

const TEXT: &str = "Größe <= “Thing”\r\n";

fn utf_16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn each_encoding_gives_the_same_text_and_is_saved_back_the_same() {
    let marked = format!("\u{feff}{TEXT}");
    for bytes in [
        TEXT.as_bytes().to_vec(),
        marked.as_bytes().to_vec(),
        utf_16(&marked, u16::to_le_bytes),
        utf_16(&marked, u16::to_be_bytes),
        utf_16(TEXT, u16::to_le_bytes),
        b"Gr\xf6\xdfe <= \x93Thing\x94\r\n".to_vec(),
        Encoding::GZIPPED_UTF_8.encode(TEXT.to_owned()),
    ] {
        let text = Text::decode(bytes.clone()).unwrap();
        assert_eq!(text.content, TEXT);
        assert_eq!(text.encoding.encode(text.content), bytes);
    }
}

#[test]
fn an_xml_declaration_names_the_code_page() {
    let text = Text::decode(b"<?xml version='1.0' encoding='ISO-8859-7'?><a>\xe1</a>".to_vec()).unwrap();
    assert!(text.content.ends_with("<a>α</a>"));
}

#[test]
fn a_code_page_gives_way_to_a_character_that_it_lacks() {
    let encoding = Text::decode(b"Gr\xf6\xdfe".to_vec()).unwrap().encoding;
    assert_eq!(encoding.encode("Größe ⊑ ⊤".to_owned()), "Größe ⊑ ⊤".as_bytes());
}

#[test]
fn what_is_not_text_is_refused_with_the_cause() {
    let refusal = |bytes: &[u8]| Text::decode(bytes.to_vec()).unwrap_err().to_string();
    let mixed = ["A ⊑ B\nB ⊑ Gr".as_bytes(), b"\xf6"].concat();
    assert_eq!(refusal(&mixed), "the file is UTF-8, but line 2 is in another encoding");
    assert!(refusal(b"PK\x03\x04\0\0\0\0\x08\0").contains("not text"));
    assert!(refusal(&Encoding::GZIPPED_UTF_8.encode(TEXT.to_owned())[..20]).contains("gzip data is damaged"));
}
