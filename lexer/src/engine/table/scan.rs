//! The table as an engine.

use super::transitions::{DEAD, Transitions};
use super::walk::{Table, Trail};
use lexlift_automata::Tag;
use lexlift_plan::Batch;
use lexlift_plan::contract::{Halt, ScanRequest};

impl<T: Transitions> Table<T> {
    /// Most text needs no backtracking, so a call keeps a trail only from the first token that does.
    pub fn scan_tokens<const KEEPS_TRAIL: bool>(
        &self,
        request: &mut ScanRequest<'_>,
        batch: &mut Batch,
    ) -> Halt {
        let start = self.start(request.modes.current());
        let first_kept = if request.keep_skipped { self.first_skipped } else { self.first_plain };
        let (mut pos, mut trail) = (request.pos, Trail::default());
        let halt = loop {
            let (state, mut end) = self.walk::<KEEPS_TRAIL>(start, request, pos, &mut trail);
            let mut tag = self.tag(state);
            if tag < self.first_skipped || end == pos {
                if state == DEAD || end == pos {
                    break Halt::GaveUp { read_to: end };
                } else if tag == Tag::NONE && !KEEPS_TRAIL {
                    request.pos = pos;
                    return self.scan_tokens::<true>(request, batch);
                } else if tag == Tag::NONE {
                    match self.backtrack(pos, end, &trail) {
                        Some(last_match) => (tag, end) = last_match,
                        None => break Halt::GaveUp { read_to: end },
                    }
                }
                if tag < self.first_skipped {
                    break Halt::Special { tag, end };
                }
            }
            if tag >= first_kept {
                batch.push(pos, end, tag);
            }
            pos = end;
            if pos >= request.stop || batch.is_full() {
                break Halt::Paused;
            }
        };
        request.pos = pos;
        halt
    }
}
