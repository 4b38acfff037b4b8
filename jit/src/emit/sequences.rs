//! The code that steps over a UTF-8 sequence by table lookups.

use super::emitter::{ACCESS, Emitter};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value, condcodes::IntCC};
use lexlift_plan::sequences::{LEADS, MAX_SEQUENCE, ROW, SequenceStep};
use lexlift_plan::{ByteTest, JumpTarget, State};

/// With more targets, a jump table chooses one.
const MAX_TESTS: usize = 4;

impl Emitter<'_> {
    /// Emits the block to which the state `index` goes on one of the step's lead bytes.
    pub(super) fn sequence(
        &mut self,
        index: usize,
        state: &State,
        step: &SequenceStep<JumpTarget>,
    ) {
        let block = self.sequence_block(index);
        self.begin_block(block, || format!("state {}: a UTF-8 sequence", state.dfa_state.index()));
        self.check_bounds();
        let (end, length) = self.look_up_sequence(step);
        // A loop is the likeliest target.
        let mut targets = step.targets.clone();
        targets.sort_by_key(|&(_, target)| target != JumpTarget::State(index));
        let exits: Vec<Block> = targets.iter().map(|_| self.b.create_block()).collect();
        let failed = self.b.create_block();
        if targets.len() <= MAX_TESTS {
            for (&(number, _), &exit) in targets.iter().zip(&exits) {
                let number = self.constant(number.into());
                self.branch_on(IntCC::Equal, end, number, exit);
            }
            self.jump(failed);
        } else {
            let size = targets.iter().map(|&(number, _)| number as usize + 1).max().unwrap_or(0);
            let mut blocks = vec![failed; size];
            targets
                .iter()
                .zip(&exits)
                .for_each(|(&(number, _), &exit)| blocks[number as usize] = exit);
            self.jump_by_index(end, &blocks, failed);
        }
        for ((_, target), exit) in targets.into_iter().zip(exits) {
            self.b.seal_block(exit);
            self.b.switch_to_block(exit);
            match target {
                JumpTarget::State(to) => self.after_sequence(state, to, length),
                _ => self.jump(self.blocks.give_up),
            }
        }
        self.b.seal_block(failed);
        self.b.switch_to_block(failed);
        self.end_token(state);
    }

    pub(super) fn sequence_block(&mut self, index: usize) -> Block {
        *self.blocks.sequences.entry(index).or_insert_with(|| self.b.create_block())
    }

    /// Returns the number of the sequence's end, and its length. A branch chooses the length, so that
    /// the next character need not wait for these loads.
    fn look_up_sequence(&mut self, step: &SequenceStep<JumpTarget>) -> (Value, Value) {
        let bytes = |entries: &[u32]| {
            entries.iter().flat_map(|entry| entry.to_le_bytes()).collect::<Vec<u8>>()
        };
        let rows = self.tables.table(bytes(&step.rows[..])) - 4 * i32::from(LEADS[0]);
        let columns = self.tables.table((0..=255_u8).map(|byte| (byte ^ 0x80).min(ROW as u8 - 1)));
        let entries = *self
            .sequence_table
            .get_or_insert_with(|| self.tables.table(bytes(&self.plan.sequences.entries)));
        let (lead, done) = (self.byte_at(0), self.b.create_block());
        let results = [(); 2].map(|()| self.b.append_block_param(done, I64));
        let mut entry = self.table_u32(rows, lead);
        for length in 2..=MAX_SEQUENCE {
            let byte = self.byte_at(length as i32 - 1);
            let address = self.entry_address(byte, 0);
            let column = self.b.ins().uload8(I64, ACCESS, address, columns);
            let index = self.b.ins().iadd(entry, column);
            entry = self.table_u32(entries, index);
            let longer = LEADS.get(length - 1).map(|&lowest| {
                let (longer, lowest) = (self.b.create_block(), self.constant(lowest.into()));
                self.branch_on(IntCC::UnsignedGreaterThanOrEqual, lead, lowest, longer);
                self.b.seal_block(longer);
                longer
            });
            let length = self.constant(length as i64);
            self.b.ins().jump(done, &[entry.into(), length.into()]);
            self.b.switch_to_block(longer.unwrap_or(done));
        }
        self.b.seal_block(done);
        (results[0], results[1])
    }

    /// Consumes the sequence, and goes to the state `to`. If another sequence follows, it goes straight
    /// to that state's step, past a vector loop that would find nothing.
    fn after_sequence(&mut self, from: &State, to: usize, length: Value) {
        self.keep_last_match(from, to);
        let pos = self.pos();
        let next = self.b.ins().iadd(pos, length);
        self.set_pos(next);
        if let Some(step) = self.plan.states[to].as_ref().and_then(|to| to.sequence.as_ref()) {
            let (byte, block) = (self.byte_at(0), self.sequence_block(to));
            let is_lead = self.test(ByteTest::new(step.leads), byte);
            self.branch_if(is_lead, block);
        }
        self.jump(self.blocks.states[to]);
    }
}
