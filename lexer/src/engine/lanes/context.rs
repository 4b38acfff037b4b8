//! The arguments that all parts of lanes share during one call.

use super::table::LanesTable;
use crate::engine::input_view::InputView;
use lexlift_grammar::tags::Tags;

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub table: &'a LanesTable,
    pub tags: &'a Tags,
    pub input: InputView<'a>,
}
