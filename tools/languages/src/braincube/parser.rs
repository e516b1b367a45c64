//! BrainCube text to a flat list of statements, with names resolved.

use std::collections::HashMap;

use super::{Axis, Code, Command, Head, Pointer, Statement, is_space};
use crate::brackets::Partners;
use crate::{ParseError, ParseErrorKind, Position, source};

pub(crate) fn parse(text: &str) -> Result<Code, ParseError> {
    let text = significant(text)?;
    let mut parser = Parser {
        partners: Partners::new(&text),
        text: &text,
        next: 0,
        bodies: Vec::new(),
        visible: HashMap::new(),
        declared: Vec::new(),
        code: Code::default(),
    };
    while parser.next < text.len() {
        parser.statement()?;
    }
    Ok(parser.code)
}

/// The text without comments and white space.
fn significant(text: &str) -> Result<Vec<(char, Position)>, ParseError> {
    let mut kept = Vec::new();
    let mut rest = source::characters(text).peekable();
    while let Some((character, position)) = rest.next() {
        if character == '/' && rest.peek().is_some_and(|next| next.0 == '*') {
            // The opening star is still ahead, so `/*/` closes with it.
            let mut previous = character;
            let closes = |(next, _)| (std::mem::replace(&mut previous, next), next) == ('*', '/');
            if !rest.any(closes) {
                return Err(unclosed("comment", "*/", position));
            }
        } else if !is_space(character) {
            kept.push((character, position));
        }
    }
    Ok(kept)
}

fn unclosed(what: &'static str, closer: &'static str, position: Position) -> ParseError {
    ParseErrorKind::Unclosed { what, closer }.at(position)
}

fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// A body whose closing bracket is still ahead.
struct Body {
    closer: usize,
    head: Head,
    /// The index of its `Begin` statement.
    begin: usize,
    /// How many pointers were visible outside it.
    outer_pointers: usize,
}

struct Parser<'a> {
    text: &'a [(char, Position)],
    partners: Partners,
    next: usize,
    bodies: Vec<Body>,
    visible: HashMap<String, Pointer>,
    /// The visible names, by number.
    declared: Vec<String>,
    code: Code,
}

impl Parser<'_> {
    /// Where the innermost body ends. Nothing that starts inside it may reach past that.
    fn end(&self) -> usize {
        self.bodies
            .last()
            .map_or(self.text.len(), |body| body.closer)
    }

    fn peek(&self) -> Option<char> {
        self.text[..self.end()].get(self.next).map(|next| next.0)
    }

    fn find(&self, wanted: char) -> Option<usize> {
        (self.next..self.end()).find(|&index| self.text[index].0 == wanted)
    }

    fn unexpected(&self, expected: &'static str) -> ParseError {
        let position = self.text[self.next.min(self.text.len() - 1)].1;
        let found = self.peek();
        ParseErrorKind::Unexpected { expected, found }.at(position)
    }

    fn emit(&mut self, statement: Statement, position: Position) {
        self.code.statements.push((statement, position));
    }

    fn statement(&mut self) -> Result<(), ParseError> {
        let (character, position) = self.text[self.next];
        if let Some(body) = self.bodies.pop_if(|body| body.closer == self.next) {
            self.next += 1;
            self.end_body(&body, position);
            return Ok(());
        }
        if is_name_character(character) {
            return self.command_list(position);
        }
        self.next += 1;
        match character {
            '~' => self.declaration(position)?,
            '(' => self.begin_body(position)?,
            '!' => self.emit(Statement::Stop, position),
            _ => {}
        }
        Ok(())
    }

    fn name(&mut self) -> String {
        let mut name = String::new();
        while let Some(character) = self.peek().filter(|&next| is_name_character(next)) {
            name.push(character);
            self.next += 1;
        }
        name
    }

    /// The pointer of that name, or else `None` after a statement that fails.
    fn resolve(&mut self, name: String, position: Position) -> Option<Pointer> {
        let pointer = self.visible.get(&name).copied();
        if pointer.is_none() {
            self.emit(Statement::UnknownPointer(name.into()), position);
        }
        pointer
    }

    fn declaration(&mut self, position: Position) -> Result<(), ParseError> {
        let Some(closer) = self.find('~') else {
            return Err(unclosed("declaration", "~", position));
        };
        let name = self.name();
        if self.next != closer {
            return Err(self.unexpected("a name of letters, digits and `_`"));
        }
        if !name.contains(|character: char| character.is_ascii_alphabetic()) {
            return Err(self.unexpected("a name with at least one letter"));
        }
        self.next += 1;
        if !self.visible.contains_key(&name) {
            let pointer = self.declared.len() as Pointer;
            self.visible.insert(name.clone(), pointer);
            self.declared.push(name);
            self.code.pointers = self.code.pointers.max(self.declared.len());
            self.emit(Statement::Create(pointer), position);
        }
        Ok(())
    }

    fn command_list(&mut self, position: Position) -> Result<(), ParseError> {
        let name = self.name();
        if self.peek() != Some('(') {
            return Err(self.unexpected("`(` after a name"));
        }
        let Some(closer) = self.find(')') else {
            return Err(unclosed("command list", ")", self.text[self.next].1));
        };
        if let Some(pointer) = self.resolve(name, position) {
            for &(character, position) in &self.text[self.next + 1..closer] {
                self.emit(Statement::Apply(pointer, command(character)), position);
            }
        }
        self.next = closer + 1;
        Ok(())
    }

    fn begin_body(&mut self, position: Position) -> Result<(), ParseError> {
        let Some(head_closer) = self.find(')') else {
            return Err(unclosed("head", ")", position));
        };
        let name_position = self.text[self.next].1;
        let name = self.name();
        if name.is_empty() || self.next != head_closer {
            return Err(self.unexpected("a name or a count in the head"));
        }
        self.next += 1;
        let (closer, head): (_, fn(Pointer) -> Head) = match self.peek() {
            Some('{') => ("}", Head::If),
            Some('[') => ("]", Head::While),
            Some('(') => (")", Head::Repeat),
            _ => return Err(self.unexpected("`{`, `[` or `(` after a head")),
        };
        let head = if closer == ")" && name.bytes().all(|byte| byte.is_ascii_digit()) {
            Head::Times(name.parse().unwrap_or(u64::MAX))
        } else {
            // After a failing statement the body cannot run, but it may hold load errors.
            self.resolve(name, name_position)
                .map_or(Head::Times(0), head)
        };
        let Some(closer) = self.partners.closer(self.next, self.end()) else {
            return Err(unclosed("body", closer, self.text[self.next].1));
        };
        self.next += 1;
        self.bodies.push(Body {
            closer,
            head,
            begin: self.code.statements.len(),
            outer_pointers: self.declared.len(),
        });
        self.emit(Statement::Begin { head, end: 0 }, position);
        Ok(())
    }

    fn end_body(&mut self, body: &Body, position: Position) {
        for name in self.declared.drain(body.outer_pointers..) {
            self.visible.remove(&name);
        }
        let head = body.head;
        let (begin, end) = (body.begin as u32, self.code.statements.len() as u32);
        self.code.statements[body.begin].0 = Statement::Begin { head, end };
        self.emit(Statement::End { head, begin }, position);
    }
}

fn command(character: char) -> Command {
    match character {
        '>' => Command::Forward(Axis::X),
        '<' => Command::Back(Axis::X),
        '^' => Command::Forward(Axis::Y),
        'v' => Command::Back(Axis::Y),
        'X' => Command::Forward(Axis::Z),
        'O' => Command::Back(Axis::Z),
        '+' => Command::Increment,
        '-' => Command::Decrement,
        '.' => Command::WriteByte,
        '\'' => Command::WriteBinary,
        ':' => Command::WriteDecimal,
        ',' => Command::ReadByte,
        '"' => Command::ReadBinary,
        ';' => Command::ReadDecimal,
        _ => Command::Unknown(character),
    }
}
