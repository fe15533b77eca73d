//! A real rust-analyzer, driven over LSP.

use crate::support::{in_user_crate, user_crate};
use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};
use std::io::BufReader;
use std::process::{Child, ChildStdout, Stdio};

const PROGRAM: &str = r#"enum Token { Word(String), Plus }
lr_runtime::grammar! {
    struct Phrase;
    %token Token {
        /// Some letters.
        Word(String),
        Plus "+",
    }
    %start sum; %avoid_insert Word;
    sum -> usize : sum "+" %message("no name" on Word) term { $1 + $3 } | term | "+" list<term> { 0 } ;
    /// One operand.
    term -> usize : name=Word Word { $2.len() + name.len() /* end */ } ;
    list<X> -> Vec<X> : X X { vec![$1, $2] } ;
}
fn main() { let _ = Phrase::parse([Token::Plus, Token::Word(String::new())]); }
lr_runtime::grammar! {
    struct Fenced;
    %lexer { Fence = "~+" %guard |matched, rest, opener| { matched != opener /* guard */ } %pop }
    fences : Fence* ;
}
"#;

struct Editor {
    server: Child,
    output: BufReader<ChildStdout>,
    uri: String,
    text: String,
    /// Numbers requests and versions.
    count: i32,
}

impl Editor {
    fn open() -> Self {
        let directory = user_crate("edited");
        std::fs::write(directory.join("src/main.rs"), PROGRAM).unwrap();
        let mut command = in_user_crate("rust-analyzer", &directory);
        let mut server = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let root = format!("file://{}", directory.display());
        let mut editor = Self {
            output: BufReader::new(server.stdout.take().unwrap()),
            server,
            uri: format!("{root}/src/main.rs"),
            text: PROGRAM.into(),
            count: 0,
        };
        let capabilities = json!({ "experimental": { "serverStatusNotification": true } });
        let options = json!({ "checkOnSave": false, "cachePriming": { "enable": false } });
        let params = json!({ "rootUri": root, "capabilities": capabilities, "initializationOptions": options });
        editor.request("initialize", params);
        editor.notify("initialized", json!({}));
        let document =
            json!({ "uri": editor.uri, "languageId": "rust", "version": 0, "text": PROGRAM });
        editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
        while !matches!(editor.receive(), Message::Notification(it) if it.params["quiescent"] == true)
        {
        }
        editor
    }

    fn send(&mut self, message: impl Into<Message>) {
        message
            .into()
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
    }

    fn receive(&mut self) -> Message {
        Message::read(&mut self.output)
            .unwrap()
            .expect("rust-analyzer has ended")
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params));
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        const CONTENT_MODIFIED: i32 = -32801;
        self.count += 1;
        self.send(Request::new(self.count.into(), method.into(), &params));
        loop {
            match self.receive() {
                Message::Response(Response {
                    error: Some(error), ..
                }) => {
                    assert_eq!(error.code, CONTENT_MODIFIED, "{}", error.message);
                    return self.request(method, params);
                }
                Message::Response(response) => return response.result.unwrap_or_default(),
                _ => {}
            }
        }
    }

    fn edit(&mut self, old: &str, new: &str) {
        self.text = PROGRAM.replace(old, new);
        self.count += 1;
        let document = json!({ "uri": self.uri, "version": self.count });
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": self.text }] });
        self.notify("textDocument/didChange", change);
    }

    /// `place` is some of the text, with `¦` for the cursor.
    fn ask(&mut self, method: &str, place: &str) -> Value {
        let start = self.text.find(&place.replace('¦', "")).unwrap() + place.find('¦').unwrap();
        let at = lr_runtime::Span { start, end: start }.locate(&self.text);
        let mut params = json!({
            "textDocument": { "uri": self.uri },
            "position": { "line": at.line - 1, "character": at.column - 1 },
            "newName": "Renamed",
        });
        if method == "references" {
            params["context"] = json!({ "includeDeclaration": true });
        }
        self.request(&format!("textDocument/{method}"), params)
    }

    fn hover(&mut self, place: &str) -> String {
        self.ask("hover", place)["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .into()
    }

    /// The lines, from 1, of the places in an answer.
    fn lines(&mut self, method: &str, place: &str) -> Vec<u64> {
        let answer = self.ask(method, place);
        let places = answer
            .as_array()
            .or(answer["documentChanges"][0]["edits"].as_array());
        let places = places.into_iter().flatten();
        let mut starts: Vec<_> = places
            .map(|it| ["line", "character"].map(|key| it["range"]["start"][key].as_u64().unwrap()))
            .collect();
        starts.sort_unstable();
        starts.dedup();
        starts.iter().map(|[line, _]| line + 1).collect()
    }

    fn completes(&mut self, typed: &str, label: &str) -> bool {
        self.edit("$2.len() + name.len()", typed);
        let answer = self.ask("completion", &format!("{typed}¦ /* end"));
        let mut items = answer["items"].as_array().into_iter().flatten();
        items.any(|it| it["label"].as_str().unwrap().starts_with(label))
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

#[test]
#[ignore = "needs the components rust-analyzer and rust-src"]
fn the_editor_knows_the_grammar() {
    let mut editor = Editor::open();
    assert_eq!(editor.lines("definition", "| te¦rm"), [12]);
    assert_eq!(editor.lines("definition", "li¦st<term>"), [13]);
    assert_eq!(editor.lines("definition", "=Wo¦rd"), [1, 6]);
    assert!(editor.lines("definition", "sum \"¦+\"").contains(&7));
    assert_eq!(editor.lines("references", "te¦rm ->"), [10, 10, 10, 12]);
    assert_eq!(editor.lines("rename", ": su¦m"), [9, 10, 10]);
    for place in ["=Wo¦rd", "Wo¦rd(String), Plus", "  Wo¦rd("] {
        assert_eq!(
            editor.lines("rename", place),
            [1, 6, 9, 10, 12, 12, 15],
            "{place}"
        );
    }
    for (place, words) in [
        ("| te¦rm", ["usize", "One operand."]),
        ("=Wo¦rd", ["String", "Some letters."]),
    ] {
        let hover = editor.hover(place);
        assert!(words.iter().all(|it| hover.contains(it)), "{hover}");
    }
    for place in ["$¦2.len", "na¦me.len"] {
        let hover = editor.hover(place);
        assert!(
            hover.lines().take(3).any(|it| it.contains("String")),
            "{place}: {hover}"
        );
    }
    assert!(editor.hover("!= ope¦ner").contains("&str"));
    assert_eq!(editor.lines("rename", "!= ope¦ner"), [18, 18]);
    editor.edit("matched != opener", "rest.");
    let answer = editor.ask("completion", "rest.¦ /* guard");
    assert!(answer.to_string().contains("starts_with"), "{answer}");
    editor.edit("name.len()", "$2.capacity()");
    assert!(editor.hover("$¦2.capacity").contains("String"));
    for (typed, label) in [
        ("name.", "len"),
        ("$2.l", "len"),
        ("$2.", "len"),
        ("@2.", "start"),
        ("1 + $2.", "len"),
    ] {
        assert!(editor.completes(typed, label), "{typed}");
    }
    editor.edit("$2.len() + name.len()", "$7 + name.");
    let answer = editor.ask("completion", "name.¦ /* end");
    assert!(answer.to_string().contains("capacity"), "{answer}");
    for half in [
        "other",
        "other ->",
        "other -> Vec<",
        "other : sum x=",
        "other : (sum | ) %pre",
        "%",
    ] {
        editor.edit("    /// One operand.", half);
        assert_eq!(editor.lines("definition", "| te¦rm"), [12], "{half}");
        assert!(editor.hover("$¦2.len").contains("String"), "{half}");
    }
}
