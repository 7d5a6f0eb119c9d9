//! Binds each name to its variable, finds those that need a cell, and rejects what the parser let by.

mod expression;
mod statement;
mod target;

use hashbrown::HashMap;

use super::{Context, Local, Rejection};
use crate::isetl::syntax::ast::{Body, Func, Input, LocalId, Traits, Variable};
use crate::isetl::syntax::{Span, Symbol};

type Checked<T = ()> = Result<T, Rejection>;

/// What a `return` would leave.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Returns {
    Nothing,
    Proc,
    Func,
    Calc,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Declaration {
    Plain,
    Parameter,
    /// By an iterator or a `where`.
    Bound,
}

struct Resolver<'a, 'b> {
    context: &'a mut Context<'b>,
    locals: Vec<Local>,
    /// In the order of declaration.
    in_scope: Vec<LocalId>,
    by_name: HashMap<Symbol, Vec<(LocalId, Declaration)>>,
    /// The outer variables used by the input itself, and then by each enclosing func.
    captures: Vec<Vec<LocalId>>,
    returns: Returns,
    /// The line on which the present statement begins.
    line: Option<u32>,
    /// Of all that was resolved since they were last taken.
    traits: Traits,
}

/// Gives the input's variables, and those of the running scope that it uses.
pub(super) fn resolve(
    input: &mut Input,
    context: &mut Context,
) -> Checked<(Vec<Local>, Vec<LocalId>)> {
    let outer = context.scope.clone().unwrap_or_default();
    let mut resolver = Resolver {
        context,
        locals: Vec::new(),
        in_scope: Vec::new(),
        by_name: HashMap::new(),
        captures: Vec::new(),
        returns: Returns::Nothing,
        line: None,
        traits: Traits::default(),
    };
    for visible in outer {
        let LocalId(at) = resolver.declare(visible.symbol, Declaration::Plain);
        resolver.locals[at].may_hold_pointer = visible.holds_pointer;
    }
    resolver.captures.push(Vec::new());
    match input {
        Input::Expression(expression) => resolver.expression(expression)?,
        Input::Statement(statement) => resolver.statement(statement)?,
        Input::Program(body) => {
            body.values.iter_mut().for_each(|(_, outer)| resolver.variable(outer));
            resolver.body(body, &mut [])?;
        }
    }
    Ok((resolver.locals, resolver.captures.pop().unwrap_or_default()))
}

fn invalid<T>(message: &'static str, span: Span) -> Checked<T> {
    Err(Rejection::Invalid { message, span })
}

impl Resolver<'_, '_> {
    fn declare(&mut self, symbol: Symbol, how: Declaration) -> LocalId {
        let id = LocalId(self.locals.len());
        let may_hold_pointer = how == Declaration::Parameter && self.context.extensions;
        self.locals.push(Local {
            symbol,
            depth: self.captures.len(),
            in_cell: false,
            may_hold_pointer,
        });
        self.in_scope.push(id);
        self.by_name.entry(symbol).or_default().push((id, how));
        id
    }

    /// Forgets the variables that `resolve` declares.
    fn scoped<T>(&mut self, resolve: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let outer = self.in_scope.len();
        let result = resolve(self);
        for LocalId(at) in self.in_scope.split_off(outer) {
            self.by_name.entry(self.locals[at].symbol).or_default().pop();
        }
        result
    }

    fn lookup(&self, symbol: Symbol) -> Option<(LocalId, Declaration)> {
        self.by_name.get(&symbol)?.last().copied()
    }

    fn variable(&mut self, variable: &mut Variable) {
        variable.local = self.lookup(variable.symbol).map(|(id, _)| id);
        let Some(id) = variable.local else { return };
        let local = &mut self.locals[id.0];
        for captures in self.captures[local.depth..].iter_mut().rev() {
            if captures.contains(&id) {
                break;
            }
            local.in_cell = true;
            captures.push(id);
        }
    }

    /// Binds a variable that a name atom or a pointer will refer to.
    fn named_variable(&mut self, variable: &mut Variable) {
        self.variable(variable);
        if let Some(LocalId(at)) = variable.local {
            self.locals[at].in_cell = true;
        }
    }

    /// Keeps every visible variable within reach of text that is only known at run time.
    fn expose_scope(&mut self) {
        for at in 0..self.in_scope.len() {
            let symbol = self.locals[self.in_scope[at].0].symbol;
            self.named_variable(&mut Variable { symbol, local: None });
        }
    }

    fn body(&mut self, body: &mut Body, parameters: &mut [Variable]) -> Checked {
        // The later declaration hides the earlier.
        let values = body.values.iter_mut().map(|(private, _)| (private, Declaration::Plain));
        let parameters = parameters.iter_mut().map(|variable| (variable, Declaration::Parameter));
        let locals = body.locals.iter_mut().map(|variable| (variable, Declaration::Plain));
        for (variable, how) in values.chain(parameters).chain(locals) {
            variable.local = Some(self.declare(variable.symbol, how));
        }
        self.block(&mut body.statements)
    }

    fn func(&mut self, func: &mut Func) -> Checked {
        func.body.values.iter_mut().for_each(|(_, outer)| self.variable(outer));
        let outer = (self.returns, self.line, self.traits);
        self.returns = if func.is_proc { Returns::Proc } else { Returns::Func };
        self.captures.push(Vec::new());
        self.scoped(|resolver| resolver.body(&mut func.body, &mut func.parameters))?;
        func.captures = self.captures.pop().unwrap_or_default();
        (self.returns, self.line, self.traits) = outer;
        Ok(())
    }
}
