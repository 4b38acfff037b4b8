//! A symbol table.

use std::{collections::HashMap, hash::Hash, sync::Arc};

/// A name in a table of [`Symbols`], which compares in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(usize);

impl Symbol {
    /// Symbols are numbered from 0 in order of first appearance, so that a `Vec` can describe them.
    #[inline]
    pub fn index(self) -> usize {
        self.0
    }
}

/// A table that stores each name once. The names are `str`s or `[u8]`s.
///
/// ```
/// let lexer = lexlift::Lexer::builder().regex("NAME", r"\w+").skip("SPACE", " ").build()?;
/// let mut symbols = lexlift::Symbols::new();
/// let names: Vec<_> = lexer.tokens("a b a").map(|token| symbols.intern(token.text())).collect();
/// assert_eq!((names[0], symbols.len()), (names[2], 2));
/// assert_eq!(symbols.resolve(names[1]), Some("b"));
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Debug)]
pub struct Symbols<T: ?Sized = str> {
    names: Vec<Arc<T>>,
    /// With the standard hasher, since the input chooses the names.
    symbols: HashMap<Arc<T>, Symbol>,
}

impl<T: ?Sized> Symbols<T> {
    /// An empty table.
    pub fn new() -> Self {
        Symbols { names: Vec::new(), symbols: HashMap::new() }
    }

    /// The name of a symbol, if this table has that many.
    pub fn resolve(&self, symbol: Symbol) -> Option<&T> {
        self.names.get(symbol.0).map(|name| &**name)
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// All symbols with their names, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Symbol, &T)> {
        self.names.iter().enumerate().map(|(index, name)| (Symbol(index), &**name))
    }
}

impl<T: Eq + Hash + ?Sized> Symbols<T> {
    /// The symbol of `name`, which is added if it is new.
    pub fn intern<'n>(&mut self, name: &'n T) -> Symbol
    where
        Arc<T>: From<&'n T>,
    {
        self.get(name).unwrap_or_else(|| {
            let (name, symbol) = (Arc::<T>::from(name), Symbol(self.names.len()));
            self.names.push(name.clone());
            self.symbols.insert(name, symbol);
            symbol
        })
    }

    /// The symbol of `name`, if it has one.
    pub fn get(&self, name: &T) -> Option<Symbol> {
        self.symbols.get(name).copied()
    }
}

impl<T: ?Sized> Default for Symbols<T> {
    fn default() -> Self {
        Symbols::new()
    }
}

impl<T: ?Sized> Clone for Symbols<T> {
    fn clone(&self) -> Self {
        Symbols { names: self.names.clone(), symbols: self.symbols.clone() }
    }
}
