//! A symbol table.

use std::{collections::HashMap, hash::Hash, sync::Arc};

/// A name interned in [`Symbols`]. Comparing two takes constant time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(usize);

impl Symbol {
    /// Returns the symbol's number. Symbols are numbered from 0 in order of first appearance, so
    /// they can index a `Vec`.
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
    /// Uses the standard hasher, which resists collision attacks, since the names come from the
    /// input.
    symbols: HashMap<Arc<T>, Symbol>,
}

impl<T: ?Sized> Symbols<T> {
    /// Returns an empty table.
    pub fn new() -> Self {
        Symbols { names: Vec::new(), symbols: HashMap::new() }
    }

    /// Returns the name of `symbol`, or `None` if this table has no symbol with its index.
    pub fn resolve(&self, symbol: Symbol) -> Option<&T> {
        self.names.get(symbol.0).map(|name| &**name)
    }

    /// Returns the number of names.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Returns whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// Returns all symbols with their names, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Symbol, &T)> {
        self.names.iter().enumerate().map(|(index, name)| (Symbol(index), &**name))
    }
}

impl<T: Eq + Hash + ?Sized> Symbols<T> {
    /// Returns the symbol of `name`, adding the name if it is new.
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

    /// Returns the symbol of `name`, if it has one.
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
