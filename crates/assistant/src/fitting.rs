//! Fitting a prompt to a window, and saying what that cost.
//!
//! The question, with what is attached and what its tools gave, comes first. Recalled notes and the history share what
//! is left.

use crate::tokens::{bytes_within, tokens};
use crate::{Document, Error, Keep, Prompt, Question, Result, Turn};

const GAP: &str = "[Some text was left out here, because it does not fit.]";
/// A text is not cut to fewer tokens than this.
const LEAST_KEPT: usize = 32;

/// A text that may be shortened, and what a notice calls it.
struct Piece<'a>(&'a mut String, Keep, String);

fn piece(document: &mut Document) -> Piece<'_> {
    let name =
        if document.title.is_empty() { format!("the {}", document.tag) } else { format!("\"{}\"", document.title) };
    Piece(&mut document.text, document.keep, name)
}

fn pieces<'a>(turns: &'a mut [Turn], message: &str) -> Vec<Piece<'a>> {
    let of = |turn: &'a mut Turn| match turn {
        Turn::User(Question { text, attachments, .. }) => {
            [Piece(text, Keep::BothEnds, message.into())].into_iter().chain(attachments.iter_mut().map(piece)).collect()
        }
        Turn::Assistant(text) => vec![Piece(text, Keep::BothEnds, "an earlier reply".into())],
        Turn::Tools { results, .. } => results
            .iter_mut()
            .map(|it| Piece(&mut it.text, Keep::Start, format!("the result of {}", it.call.name)))
            .collect(),
    };
    turns.iter_mut().flat_map(of).collect()
}

/// Takes `excess` tokens off the longest pieces, so that the short ones stay whole. False if that cannot be done, and
/// then nothing is changed.
fn shorten(mut pieces: Vec<Piece>, excess: usize, notices: &mut Vec<String>) -> bool {
    pieces.retain(|piece| piece.1 != Keep::Whole);
    let sizes: Vec<usize> = pieces.iter().map(|piece| tokens(piece.0)).collect();
    let saved = |most: usize| sizes.iter().map(|size| size.saturating_sub(most)).sum::<usize>();
    let (mut most, mut too_many) = (LEAST_KEPT, sizes.iter().max().map_or(0, |size| size + 1));
    if saved(most) < excess {
        return false;
    }
    while most + 1 < too_many {
        let middle = most.midpoint(too_many);
        *(if saved(middle) >= excess { &mut most } else { &mut too_many }) = middle;
    }
    let kept = most - tokens(GAP) - 3;
    for (Piece(text, keep, name), size) in pieces.into_iter().zip(&sizes).filter(|(_, size)| **size > most) {
        let first = match keep {
            Keep::End => 0,
            Keep::BothEnds => kept / 2,
            Keep::Start | Keep::Whole => kept,
        };
        let (start, end) = (bytes_within(text.chars(), first), bytes_within(text.chars().rev(), kept - first));
        text.replace_range(start..text.len() - end, &format!("\n{GAP}\n"));
        let share = (100 * kept / size).max(1);
        notices.push(format!("Only about {share}% of {name} fits this model's window. The rest was left out."));
    }
    true
}

fn total(turns: &[Turn]) -> usize {
    turns.iter().map(Turn::tokens).sum()
}

fn notes(turns: &mut [Turn]) -> impl Iterator<Item = &mut Vec<Document>> {
    turns.iter_mut().filter_map(|turn| if let Turn::User(question) = turn { Some(&mut question.notes) } else { None })
}

fn size_of(notes: &[Document]) -> usize {
    notes.iter().map(Document::tokens).sum()
}

/// Keeps the best notes that fit.
fn fit_notes(notes: &mut Vec<Document>, room: usize, notices: &mut Vec<String>) {
    let before = notes.len();
    while size_of(notes) > room {
        notes.pop();
    }
    if notes.len() < before {
        notices.push(format!("Recalled notes left out to fit this model's window: {}.", before - notes.len()));
    }
}

/// Leaves each note with the first question that has it, just as earlier requests did. False if they do not all fit.
fn repeat_notes(turns: &mut [Turn], room: usize, most_each: usize, notices: &mut Vec<String>) -> bool {
    let (mut sent, mut of_the_last) = (Vec::<Document>::new(), Vec::new());
    for notes in notes(turns) {
        of_the_last.clear();
        fit_notes(notes, most_each, &mut of_the_last);
        notes.retain(|note| !sent.contains(note));
        sent.extend(notes.iter().cloned());
    }
    let fits = size_of(&sent) <= room;
    notices.extend(of_the_last.into_iter().filter(|_| fits));
    fits
}

/// Keeps the newest exchanges. The oldest of them is shortened where leaving it out would waste much of the room.
fn fit_history(history: &mut Vec<Turn>, earlier: usize, room: usize, notices: &mut Vec<String>) {
    let questions: Vec<usize> = (0..history.len()).filter(|at| matches!(history[*at], Turn::User(_))).collect();
    let (mut start, mut left) = (history.len(), room);
    for &at in questions.iter().rev() {
        let size = total(&history[at..start]);
        if size <= left {
            (start, left) = (at, left - size);
        } else {
            if left >= room / 4 && shorten(pieces(&mut history[at..start], "an earlier message"), size - left, notices)
            {
                start = at;
            } else {
                // Many go at once, so that the next few prompts begin as this one does.
                let step = ((history.len() - start) / 8).next_power_of_two();
                let rounded = (earlier + start).next_multiple_of(step) - earlier;
                start = questions.iter().copied().find(|at| *at >= rounded).unwrap_or(history.len());
            }
            break;
        }
    }
    // A greeting before the first question is not counted: providers want the question first.
    if earlier > 0 || start > questions.first().copied().unwrap_or(history.len()) {
        let count = earlier + start;
        notices
            .push(format!("The conversation is longer than this model's window. Earlier messages left out: {count}."));
    }
    history.drain(..start);
}

impl Prompt {
    fn fixed_tokens(&self) -> usize {
        tokens(&self.system) + size_of(&self.contexts) + self.tools.iter().map(crate::Tool::tokens).sum::<usize>()
    }

    /// An estimate.
    pub(crate) fn tokens(&self) -> usize {
        let noted = self.turns.iter().map(|turn| if let Turn::User(it) = turn { size_of(&it.notes) } else { 0 });
        self.fixed_tokens() + total(&self.turns) + noted.sum::<usize>()
    }

    fn fit_tools(&mut self, room: usize, notices: &mut Vec<String>) {
        let mut left = room;
        let fitting =
            self.tools.iter().map_while(|tool| left.checked_sub(tool.tokens()).map(|rest| left = rest)).count();
        if let count @ 1.. = self.tools.drain(fitting..).len() {
            notices.push(format!("Tools left out to fit this model's window: {count}."));
        }
    }

    /// Cuts it to `room` tokens. True if more had to go than history and notes.
    pub(crate) fn fit(&mut self, room: usize, notices: &mut Vec<String>) -> Result<bool> {
        self.fit_tools(room * 2 / 3, notices);
        let asked = self.turns.iter().rposition(|turn| matches!(turn, Turn::User(_))).unwrap_or(0);
        let (past, needed) = (total(&self.turns[..asked]), self.fixed_tokens() + total(&self.turns[asked..]));
        // Notes leave room for the conversation to go on.
        let most_noted = room * 3 / 4;
        if self.earlier == 0 && past + needed <= room {
            let mut turns = self.turns.clone();
            if repeat_notes(&mut turns, room - past - needed, most_noted, notices) {
                turns.drain(..turns.iter().position(|turn| matches!(turn, Turn::User(_))).unwrap_or(0));
                self.turns = turns;
                return Ok(false);
            }
        }
        let mut current = self.turns.split_off(asked);
        notes(&mut self.turns).for_each(Vec::clear);
        let mut left = room.saturating_sub(needed);
        if needed > room {
            let mut cut_to_leave = |left: usize| {
                let mut all = pieces(&mut current, "the message");
                all.push(Piece(&mut self.system, Keep::BothEnds, "the system prompt".into()));
                all.extend(self.contexts.iter_mut().map(piece));
                shorten(all, needed - room + left, notices)
            };
            left = [past.min(room / 8), 0].into_iter().find(|left| cut_to_leave(*left)).ok_or(Error::NoRoom)?;
        }
        if let Some(notes) = notes(&mut current).next() {
            fit_notes(notes, (left / 2).max(left.saturating_sub(past)).min(most_noted), notices);
            left -= size_of(notes);
        }
        fit_history(&mut self.turns, self.earlier, left, notices);
        self.turns.extend(current);
        Ok(needed > room)
    }
}
