//! pest's pairs to the tree.

use pest::Parser;

use super::mistakes::{self, Statement, Token, TokenKind};
use super::tree::{self, *};
use crate::source::{Diagnostic, FileId, Span};
use crate::syntax::ParseOptions;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/twolc.pest"]
    pub(super) struct Twolc;
}

use grammar::Rule as Kind;

type Node<'a> = pest::iterators::Pair<'a, Kind>;

/// The tree of `text`, or every syntax error in it.
pub(crate) fn parse(
    text: &str,
    file: FileId,
    settings: ParseOptions,
) -> Result<File<'_>, Vec<Diagnostic>> {
    let mut reader = Reader { text, file, max_depth: settings.max_depth, errors: Vec::new() };
    if let Some(at) = too_deep(text, settings.max_depth) {
        return Err(vec![reader.depth_error(Span::new(file, at, at + 1))]);
    }
    let nodes = grammar::Twolc::parse(Kind::file, text).map_err(|error| {
        let at = match error.location {
            pest::error::InputLocation::Pos(at) | pest::error::InputLocation::Span((at, _)) => at,
        };
        vec![Diagnostic::error(Span::new(file, at, at), "cannot read the rules from here on")]
    })?;
    let mut tree = File::default();
    for section in nodes.flat_map(Node::into_inner) {
        reader.section(section, &mut tree);
    }
    if reader.errors.is_empty() { Ok(tree) } else { Err(reader.errors) }
}

/// The first bracket that opens more than `limit` levels. pest would recurse into each.
fn too_deep(text: &str, limit: usize) -> Option<usize> {
    let mut depth = 0usize;
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'%' => drop(bytes.next()),
            b'!' => drop(bytes.find(|&(_, byte)| byte == b'\n')),
            b'"' => {
                // A rule's name hides its brackets, but an unclosed quote does not.
                let line = text[at + 1..].split(['\n', '"']).next().unwrap_or("");
                if text[at + 1 + line.len()..].starts_with('"') {
                    bytes.nth(line.len());
                }
            }
            b'[' | b'(' | b'{' if depth == limit => return Some(at),
            b'[' | b'(' | b'{' => depth += 1,
            b']' | b')' | b'}' => depth = depth.saturating_sub(1),
            b';' => depth = 0,
            _ => {}
        }
    }
    None
}

struct Reader<'a> {
    text: &'a str,
    file: FileId,
    max_depth: usize,
    errors: Vec<Diagnostic>,
}

/// An expression and the height of its tree.
type Measured<'a> = (Expression<'a>, usize);

impl<'a> Reader<'a> {
    fn span(&self, node: &Node) -> Span {
        Span::new(self.file, node.as_span().start(), node.as_span().end())
    }

    fn word(&self, node: Node<'a>) -> Word<'a> {
        Word { written: node.as_str(), span: self.span(&node) }
    }

    fn words(&self, node: Node<'a>) -> Vec<Word<'a>> {
        let symbols = node.into_inner().filter(|part| part.as_rule() == Kind::symbol);
        symbols.map(|symbol| self.word(symbol)).collect()
    }

    /// A name and the list that follows it.
    fn named_list(&self, node: Node<'a>) -> (Word<'a>, Vec<Word<'a>>) {
        let mut words = self.words(node);
        (words.remove(0), words)
    }

    fn depth_error(&self, span: Span) -> Diagnostic {
        Diagnostic::error(
            span,
            format!("this expression is nested more than {} deep", self.max_depth),
        )
        .help("flatten it, or raise the limit with `max-depth = N`")
    }

    fn broken(&mut self, node: Node<'a>, statement: Statement) {
        let token = |part: Node<'a>| {
            let kind = match part.as_rule() {
                Kind::symbol => TokenKind::Word,
                Kind::arrow => TokenKind::Arrow,
                _ => TokenKind::Sign,
            };
            Token { kind, text: part.as_str(), span: self.span(&part) }
        };
        let tokens: Vec<Token> = node.into_inner().map(token).collect();
        self.errors.push(mistakes::explain(self.text, &tokens, statement));
    }

    fn section(&mut self, section: Node<'a>, tree: &mut File<'a>) {
        let statement = match section.as_rule() {
            Kind::alphabet => Statement::Alphabet,
            Kind::diacritics | Kind::variables => Statement::List,
            Kind::sets => Statement::Set,
            Kind::definitions => Statement::Definition,
            Kind::rules => Statement::Nameless,
            Kind::stray => return self.broken(section, Statement::Stray),
            _ => return,
        };
        let of_diacritics = section.as_rule() == Kind::diacritics;
        for node in section.into_inner() {
            match node.as_rule() {
                Kind::declared => {
                    let pairs = node.into_inner().map(|pair| self.words(pair));
                    let pairs = pairs.map(|sides| (sides[0], sides[sides.len() - 1]));
                    tree.alphabet.get_or_insert_default().extend(pairs);
                }
                Kind::symbol_list if of_diacritics => tree.diacritics.extend(self.words(node)),
                Kind::set => tree.sets.push(self.named_list(node)),
                Kind::definition => {
                    let [name, body] = parts(node);
                    tree.definitions.push((self.word(name), self.expression(body).0));
                }
                Kind::rule => tree.rules.extend(self.rule(node)),
                Kind::broken => self.broken(node, statement),
                _ => {}
            }
        }
    }

    fn rule(&mut self, node: Node<'a>) -> Option<tree::Rule<'a>> {
        let errors_before = self.errors.len();
        let (mut name, mut head) = (None, None);
        let (mut contexts, mut exceptions, mut blocks) = (Vec::new(), Vec::new(), Vec::new());
        for part in node.into_inner() {
            match part.as_rule() {
                Kind::rule_name => name = Some(self.word(part)),
                Kind::head => {
                    if name.is_none() {
                        self.errors.push(mistakes::nameless(self.span(&part), part.as_str()));
                    }
                    head = Some(self.head(part));
                }
                Kind::contexts => contexts = self.contexts(part),
                Kind::exceptions => {
                    let [_, list] = parts(part);
                    exceptions = self.contexts(list);
                }
                Kind::bindings => blocks = self.blocks(part),
                _ => self.broken(part, Statement::Head),
            }
        }
        let Word { written, span } = name?;
        if head.is_none() && self.errors.len() == errors_before {
            self.errors.push(
                Diagnostic::error(span, format!("no rule follows the name {written}"))
                    .help("a rule looks like `a:b <=> left _ right ;`"),
            );
        }
        let ((centre, arrow), name) = (head?, &written[1..written.len() - 1]);
        Some(tree::Rule { name, span, centre, arrow, contexts, exceptions, blocks })
    }

    fn head(&mut self, node: Node<'a>) -> (Centre<'a>, Arrow) {
        let [centre, arrow] = parts(node);
        let centre = match centre.as_rule() {
            Kind::centre => {
                Centre::Pairs(centre.into_inner().map(|pair| self.pair(pair)).collect())
            }
            _ => Centre::Strings(self.expression(centre).0),
        };
        let arrow = match arrow.as_str() {
            "=>" | "==>" => Arrow::Only,
            "<=" | "<==" => Arrow::Always,
            "<=>" | "<==>" => Arrow::AlwaysAndOnly,
            _ => Arrow::Never,
        };
        (centre, arrow)
    }

    fn contexts(&mut self, node: Node<'a>) -> Vec<Context<'a>> {
        let mut contexts = Vec::new();
        for context in node.into_inner() {
            if context.as_rule() == Kind::broken {
                self.broken(context, Statement::Context);
            } else {
                let [left, right] = parts(context).map(|side| self.expression(side).0);
                contexts.push(Context { left, right });
            }
        }
        contexts
    }

    fn blocks(&mut self, node: Node<'a>) -> Vec<Block<'a>> {
        let mut blocks = Vec::new();
        if node.clone().into_inner().len() == 1 {
            let span = Span { end: self.span(&node).start + 5, ..self.span(&node) };
            self.errors
                .push(Diagnostic::error(span, "no variable follows `where`").help(mistakes::WHERE));
        }
        for part in node.into_inner() {
            match part.as_rule() {
                Kind::broken => self.broken(part, Statement::Where),
                Kind::block => {
                    let mut block = Block { variables: Vec::new(), matcher: None };
                    for item in part.into_inner() {
                        match (item.as_rule(), item.as_str()) {
                            (Kind::variable, _) => block.variables.push(self.named_list(item)),
                            (_, "matched") => block.matcher = Some(Matcher::Matched),
                            (_, "mixed") => block.matcher = Some(Matcher::Mixed),
                            _ => block.matcher = Some(Matcher::Freely),
                        }
                    }
                    blocks.push(block);
                }
                _ => {}
            }
        }
        blocks
    }

    fn pair(&self, node: Node<'a>) -> Pair<'a> {
        let mut pair = Pair { lexical: None, surface: None, bare: true, span: self.span(&node) };
        for part in node.into_inner() {
            match part.as_rule() {
                Kind::colon => (pair.bare, pair.surface) = (false, None),
                Kind::any => {}
                _ => {
                    pair.surface = Some(self.word(part));
                    if pair.bare {
                        pair.lexical = pair.surface;
                    }
                }
            }
        }
        pair
    }

    fn expression(&mut self, node: Node<'a>) -> Measured<'a> {
        let mut operands = Vec::new();
        let mut operators = Vec::new();
        for part in node.into_inner() {
            match (part.as_rule(), part.as_str()) {
                (Kind::infix, "|") => operators.push(Infix::Union),
                (Kind::infix, "&") => operators.push(Infix::Intersect),
                (Kind::infix, _) => operators.push(Infix::Subtract),
                _ => operands.push(self.sequence(part)),
            }
        }
        chain(operands, operators)
    }

    fn sequence(&mut self, node: Node<'a>) -> Measured<'a> {
        let (mut terms, mut height) = (Vec::new(), 0);
        for term in node.into_inner() {
            let (term, own) = self.term(term);
            terms.push(term);
            height = height.max(own);
        }
        (if terms.len() == 1 { terms.remove(0) } else { Expression::Sequence(terms) }, height)
    }

    /// `^` binds tightest, then the prefixes, then `*` and `+`, then `/`.
    fn term(&mut self, node: Node<'a>) -> Measured<'a> {
        let span = self.span(&node);
        let mut factors = Vec::new();
        let mut nodes = node.into_inner().peekable();
        while nodes.peek().is_some() {
            let mut prefixes = Vec::new();
            while let Some(prefix) = nodes.next_if(|next| next.as_rule() == Kind::prefix) {
                prefixes.push(self.unary(prefix));
            }
            let Some(atom) = nodes.next() else { break };
            let mut operators = Vec::new();
            let (mut operand, height) = match atom.as_rule() {
                Kind::pair => (Expression::Pair(self.pair(atom)), 0),
                Kind::optional => {
                    operators.push(Unary::Repeat { min: 0, max: Some(1) });
                    let [inner] = parts(atom);
                    self.expression(inner)
                }
                _ => self.expression(atom),
            };
            while let Some(power) = nodes.next_if(|next| next.as_rule() == Kind::power) {
                operators.push(self.unary(power));
            }
            operators.extend(prefixes.into_iter().rev());
            for suffix in nodes.by_ref().take_while(|next| next.as_rule() != Kind::ignore) {
                operators.push(self.unary(suffix));
            }
            if height + operators.len() > self.max_depth {
                self.errors.push(self.depth_error(span));
                return (Expression::Sequence(Vec::new()), 0);
            }
            for &operator in &operators {
                operand = Expression::Unary(operator, Box::new(operand));
            }
            factors.push((operand, height + operators.len()));
        }
        chain(factors, std::iter::repeat(Infix::Ignore))
    }

    fn unary(&mut self, node: Node<'a>) -> Unary {
        match node.as_str() {
            "~" => Unary::Complement,
            "\\" => Unary::TermComplement,
            "$" => Unary::Contains,
            "$." => Unary::ContainsOne,
            "*" => Unary::Repeat { min: 0, max: None },
            "+" => Unary::Repeat { min: 1, max: None },
            _ => {
                let [count] = parts(node);
                let text = count.as_str();
                let (min, max) = text.split_once(',').unwrap_or((text, text));
                // A count too large to read is also too large to build, and is refused then.
                let [min, max] = [min, max].map(|digits| digits.parse().unwrap_or(u64::MAX));
                if min > max {
                    self.errors.push(
                        Diagnostic::error(
                            self.span(&count),
                            format!("the range `{text}` runs backwards"),
                        )
                        .help(format!("write `^{max},{min}`")),
                    );
                }
                Unary::Repeat { min, max: Some(max) }
            }
        }
    }
}

/// The children of a node to which the grammar gives exactly `N`.
fn parts<const N: usize>(node: Node<'_>) -> [Node<'_>; N] {
    let mut children = node.into_inner();
    std::array::from_fn(|_| children.next().expect("the grammar has this part"))
}

/// Joins one or more operands.
fn chain(operands: Vec<Measured<'_>>, operators: impl IntoIterator<Item = Infix>) -> Measured<'_> {
    let height = operands.iter().map(|operand| operand.1).max().unwrap_or(0);
    let mut operands = operands.into_iter().map(|operand| operand.0);
    let first = operands.next().unwrap_or(Expression::Sequence(Vec::new()));
    let rest: Vec<_> = operators.into_iter().zip(operands).collect();
    (if rest.is_empty() { first } else { Expression::Chain(Box::new(first), rest) }, height)
}
