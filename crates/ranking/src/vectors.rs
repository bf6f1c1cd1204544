//! Embeddings at a byte for each dimension, and comparing a question with all of them.

/// A scale, then the values. The vector that they stand for has length 1.
pub fn quantise(vector: &[f32]) -> Vec<u8> {
    let largest = vector.iter().fold(f32::MIN_POSITIVE, |largest, value| largest.max(value.abs()));
    let values: Vec<i8> = vector.iter().map(|value| (value / largest * 127.0).round() as i8).collect();
    let length = values.iter().map(|value| f32::from(*value).powi(2)).sum::<f32>().sqrt().max(1.0);
    length.recip().to_le_bytes().into_iter().chain(values.into_iter().map(|value| value as u8)).collect()
}

/// The question's values are widened once, and runs of a fixed length are what the compiler does in parallel.
fn dot(question: &[i16], values: &[u8]) -> i32 {
    let run = |a: &[i16], b: &[u8]| a.iter().zip(b).map(|(a, b)| i32::from(*a) * i32::from(*b as i8)).sum::<i32>();
    let ((runs_a, rest_a), (runs_b, rest_b)) = (question.as_chunks::<32>(), values.as_chunks::<32>());
    runs_a.iter().zip(runs_b).map(|(a, b)| run(a, b)).sum::<i32>() + run(rest_a, rest_b)
}

fn scale_and_values(vector: &[u8]) -> (f32, &[u8]) {
    vector.split_first_chunk().map_or((0.0, &[]), |(scale, values)| (f32::from_le_bytes(*scale), values))
}

/// Quantised vectors, each under a key. They are kept in blocks, so that adding one never copies the rest.
pub struct Vectors<K> {
    blocks: Vec<(Vec<K>, Vec<u8>)>,
    width: usize,
}

impl<K> Default for Vectors<K> {
    fn default() -> Self {
        Self { blocks: Vec::new(), width: 0 }
    }
}

impl<K: Copy> Vectors<K> {
    const BLOCK: usize = 2048;

    /// One of another length than the first is left out.
    pub fn add(&mut self, key: K, vector: &[u8]) {
        if self.blocks.is_empty() {
            self.width = vector.len();
        }
        if vector.len() != self.width || vector.is_empty() {
            return;
        }
        if self.blocks.last().is_none_or(|(keys, _)| keys.len() == Self::BLOCK) {
            self.blocks.push((Vec::with_capacity(Self::BLOCK), Vec::with_capacity(Self::BLOCK * self.width)));
        }
        if let Some((keys, values)) = self.blocks.last_mut() {
            keys.push(key);
            values.extend(vector);
        }
    }

    pub fn retain(&mut self, keep: impl Fn(&K) -> bool) {
        for (keys, values) in &mut self.blocks {
            while let Some(at) = keys.iter().position(|key| !keep(key)) {
                keys.swap_remove(at);
                let last = keys.len() * self.width;
                values.copy_within(last.., at * self.width);
                values.truncate(last);
            }
        }
    }

    /// Each key with its cosine to the question.
    pub fn compare(&self, question: &[f32]) -> Vec<(K, f32)> {
        let question = quantise(question);
        let blocks = self.blocks.iter().filter(|_| question.len() == self.width);
        let all = blocks.flat_map(|(keys, values)| keys.iter().zip(values.chunks_exact(self.width)));
        let (scale, values) = scale_and_values(&question);
        let wide: Vec<i16> = values.iter().map(|value| i16::from(*value as i8)).collect();
        let cosine = |(own, values): (f32, &[u8])| dot(&wide, values) as f32 * scale * own;
        all.map(|(key, vector)| (*key, cosine(scale_and_values(vector)))).collect()
    }
}
