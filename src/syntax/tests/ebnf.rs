//! Reads `grammar/folner.ebnf`, and makes random sentences of it.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_until, take_while1};
use nom::character::complete::{char, multispace1};
use nom::combinator::all_consuming;
use nom::multi::{many0, many1, separated_list1};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

enum Node {
    Literal(&'static str),
    /// A token that the grammar describes in words.
    Described(&'static str),
    Rule(&'static str),
    Touching,
    /// Each alternative is a sequence.
    Choice(Vec<Vec<Node>>),
    /// At most so many times.
    Repeat(Box<Node>, usize),
}

type Parsed<T> = IResult<&'static str, T>;

fn blanks(input: &'static str) -> Parsed<()> {
    let comment = delimited(tag("(*"), take_until("*)"), tag("*)"));
    many0(alt((multispace1, comment))).map(drop).parse(input)
}

fn mark(symbol: char) -> impl FnMut(&'static str) -> Parsed<char> {
    move |input| preceded(blanks, char(symbol)).parse(input)
}

fn rule_name(input: &'static str) -> Parsed<&'static str> {
    preceded(blanks, take_while1(|c: char| c.is_ascii_lowercase() || c == '_')).parse(input)
}

fn choice(input: &'static str) -> Parsed<Node> {
    let quoted = |quote: &'static str| delimited(tag(quote), is_not(quote), tag(quote));
    let item = alt((
        alt((quoted("\""), quoted("'"))).map(Node::Literal),
        quoted("?").map(|words: &str| Node::Described(words.trim())),
        rule_name.map(Node::Rule),
        char('~').map(|_| Node::Touching),
        delimited(char('('), choice, mark(')')),
        delimited(char('['), choice, mark(']')).map(|inner| Node::Repeat(inner.into(), 1)),
        delimited(char('{'), choice, mark('}')).map(|inner| Node::Repeat(inner.into(), 2)),
    ));
    separated_list1(mark('|'), many1(preceded(blanks, item))).map(Node::Choice).parse(input)
}

pub struct Grammar(BTreeMap<&'static str, Node>);

impl Grammar {
    pub fn read() -> Self {
        let rule = (rule_name, delimited(mark('='), choice, mark(';')));
        let file = concat!(env!("CARGO_MANIFEST_DIR"), "/grammar/folner.ebnf");
        let text: &str = std::fs::read_to_string(file).unwrap().leak();
        let (_, rules) = all_consuming(terminated(many1(rule), blanks)).parse(text).unwrap();
        Self(rules.into_iter().collect())
    }

    /// Each quoted token, once for each place in the file where it stands.
    pub fn literals(&self) -> Vec<&'static str> {
        fn collect(node: &Node) -> Vec<&'static str> {
            match node {
                Node::Literal(text) => vec![text],
                Node::Choice(options) => options.iter().flatten().flat_map(collect).collect(),
                Node::Repeat(inner, _) => collect(inner),
                _ => Vec::new(),
            }
        }
        self.0.values().flat_map(collect).collect()
    }
}

pub struct Speaker<'a> {
    grammar: &'a Grammar,
    random: Rng,
    sentence: String,
    is_touching: bool,
    /// Further choices are free while this lasts. The first alternative of each rule leads to an end.
    fuel: usize,
    /// The places in the file of the literals that have been used.
    pub used: BTreeSet<*const u8>,
}

impl<'a> Speaker<'a> {
    pub fn new(grammar: &'a Grammar, seed: u64) -> Self {
        let (random, sentence) = (Rng::with_seed(seed), String::new());
        Self { grammar, random, sentence, is_touching: false, fuel: 0, used: BTreeSet::new() }
    }

    pub fn sentence(&mut self, rule: &'static str) -> String {
        (self.fuel, self.is_touching) = (self.random.usize(1..60), true);
        self.expand(&Node::Rule(rule));
        std::mem::take(&mut self.sentence)
    }

    fn say(&mut self, token: &str) {
        if !std::mem::take(&mut self.is_touching) {
            self.sentence.push(' ');
        }
        self.sentence.push_str(token);
    }

    /// 0, or while there is fuel sometimes a number up to `most`.
    fn pick(&mut self, most: usize, one_in: usize) -> usize {
        if self.fuel == 0 || most == 0 || self.random.usize(..one_in) > 0 {
            return 0;
        }
        self.fuel -= 1;
        self.random.usize(1..=most)
    }

    fn expand(&mut self, node: &Node) {
        match node {
            Node::Literal(text) => {
                self.used.insert(text.as_ptr());
                self.say(text);
            }
            Node::Described(words) => {
                let token = self.described(words);
                self.say(&token);
            }
            Node::Rule(name) => self.expand(&self.grammar.0[name]),
            Node::Touching => self.is_touching = true,
            Node::Choice(options) => {
                let chosen = &options[self.pick(options.len() - 1, 2)];
                chosen.iter().for_each(|item| self.expand(item));
            }
            Node::Repeat(inner, most) => (0..self.pick(*most, 5)).for_each(|_| self.expand(inner)),
        }
    }

    fn described(&mut self, words: &str) -> String {
        let fresh = self.sentence.len();
        let mut any = |samples: &[&str]| samples[self.random.usize(..samples.len())].to_owned();
        match words {
            "a line end" => any(&["\n"]),
            "any characters up to the end of the line" => any(&["", " Følner", " ( \" ; <"]),
            "one or more of 0 to 9" => any(&["0", "1", "27", "18446744073709551615"]),
            _ if words.starts_with("a letter") => {
                format!("{}{fresh}", any(&["a", "_", "if", "α'"]))
            }
            _ if words.starts_with("any characters of one line") => any(&["", "a # b", "\\\"\\\\"]),
            _ => panic!("there are no samples of {words}"),
        }
    }
}
