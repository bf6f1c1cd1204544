//! BERT's forward pass, and the mean of its last layer.
//!
//! The tokens of several texts are the rows of one matrix, and only attention tells the texts apart, so nothing is
//! spent on padding. The table of words is most of a model's file and a text needs few of its rows, so it stays on disk.

use std::io::{self, Result};

use rten_gemm::{BiasVector, GemmExecutor, GemmInputA, GemmInputB, GemmOptions, PackedBMatrix};
use rten_simd::{SimdOp, SimdUnaryOp};
use rten_tensor::Matrix;
use rten_vecmath::{Gelu, Normalize, NormalizeOptions, Softmax, Sum, SumSquare, SumSquareSub};

use crate::Spec;
use crate::weights::Weights;

const EPSILON: f32 = 1e-12;

pub struct Encoder {
    weights: Weights,
    heads: usize,
    /// For each position, what is added to the word there.
    positions: Vec<Vec<f32>>,
    norm: Norm,
    layers: Vec<Layer>,
}

struct Layer {
    query_key_value: Linear,
    mix: Linear,
    after_mix: Norm,
    widen: Linear,
    narrow: Linear,
    after_narrow: Norm,
}

impl Encoder {
    pub fn new(spec: &Spec, weights: Weights) -> Result<Self> {
        let segment = weights.row("embeddings.token_type_embeddings.weight", 0)?;
        let position = |index| Ok(add(weights.row("embeddings.position_embeddings.weight", index)?, &segment));
        let layer = |index| {
            let name = |part: &str| format!("encoder.layer.{index}.{part}");
            let linear = |parts: &[&str]| Linear::read(&weights, parts.iter().map(|part| name(part)));
            Ok(Layer {
                query_key_value: linear(&["attention.self.query", "attention.self.key", "attention.self.value"])?,
                mix: linear(&["attention.output.dense"])?,
                after_mix: Norm::read(&weights, &name("attention.output"))?,
                widen: linear(&["intermediate.dense"])?,
                narrow: linear(&["output.dense"])?,
                after_narrow: Norm::read(&weights, &name("output"))?,
            })
        };
        Ok(Self {
            heads: spec.heads,
            positions: (0..spec.most_tokens).map(position).collect::<Result<_>>()?,
            norm: Norm::read(&weights, "embeddings")?,
            layers: (0..spec.layers).map(layer).collect::<Result<_>>()?,
            weights,
        })
    }

    pub fn encode(&self, texts: &[Vec<u32>]) -> Result<Vec<Vec<f32>>> {
        let (gemm, width) = (GemmExecutor::new(), self.norm.bias.len());
        let mut state = Vec::new();
        for (token, position) in texts.iter().flat_map(|tokens| tokens.iter().zip(&self.positions)) {
            state.extend(add(self.weights.row("embeddings.word_embeddings.weight", *token as usize)?, position));
        }
        self.norm.apply(&mut state);
        let tokens = state.len() / width;
        let [mut projected, mut attended, mut wide] = [const { Vec::new() }; 3];
        for layer in &self.layers {
            layer.query_key_value.apply(&gemm, &state, &mut projected, Keep::Nothing)?;
            attended.resize(tokens * width, 0.0);
            let mut start = 0;
            for text in texts {
                let end = start + text.len() * width;
                self.attend(&gemm, &projected[3 * start..3 * end], &mut attended[start..end])?;
                start = end;
            }
            layer.mix.apply(&gemm, &attended, &mut state, Keep::Residual)?;
            layer.after_mix.apply(&mut state);
            layer.widen.apply(&gemm, &state, &mut wide, Keep::Nothing)?;
            Gelu {}.map_mut(&mut wide);
            layer.narrow.apply(&gemm, &wide, &mut state, Keep::Residual)?;
            layer.after_narrow.apply(&mut state);
        }
        let mut rows = state.chunks(width);
        texts.iter().map(|text| unit(rows.by_ref().take(text.len()).fold(vec![0.0; width], add))).collect()
    }

    /// Self-attention within one text, whose rows each hold the queries, keys and values of every head.
    fn attend(&self, gemm: &GemmExecutor, projected: &[f32], attended: &mut [f32]) -> Result<()> {
        let width = self.norm.bias.len();
        let (tokens, depth) = (attended.len() / width, width / self.heads);
        let (mut scores, mut mixed) = (vec![0.0; tokens * tokens], vec![0.0; tokens * depth]);
        for head in (0..width).step_by(depth) {
            let part = |part: usize| {
                Matrix::from_slice_with_strides([tokens, depth], &projected[part * width + head..], [3 * width, 1])
                    .map_err(io::Error::other)
            };
            let scaled = GemmOptions { alpha: (depth as f32).sqrt().recip(), ..Default::default() };
            multiply(gemm, &mut scores, part(0)?, GemmInputB::Unpacked(part(1)?.transposed()), scaled)?;
            for row in scores.chunks_mut(tokens) {
                Softmax::new_mut(row).dispatch();
            }
            let shares = Matrix::from_data([tokens, tokens], &scores[..]);
            multiply(gemm, &mut mixed, shares, GemmInputB::Unpacked(part(2)?), Default::default())?;
            for (row, mixed) in attended.chunks_mut(width).zip(mixed.chunks(depth)) {
                row[head..head + depth].copy_from_slice(mixed);
            }
        }
        Ok(())
    }
}

/// What stays of the output's earlier contents.
enum Keep {
    Nothing,
    Residual,
}

struct Linear {
    inputs: usize,
    weight: PackedBMatrix<f32>,
    bias: Vec<f32>,
}

impl Linear {
    /// Several layers that read the same input become one, with their outputs side by side.
    fn read(weights: &Weights, names: impl Iterator<Item = String>) -> Result<Self> {
        let (mut weight, mut bias) = (Vec::new(), Vec::new());
        for name in names {
            weight.extend(weights.all(&format!("{name}.weight"))?);
            bias.extend(weights.all(&format!("{name}.bias"))?);
        }
        let inputs = weight.len() / bias.len();
        let weight = Matrix::from_data([bias.len(), inputs], &weight[..]);
        Ok(Self { inputs, weight: GemmExecutor::<f32>::new().prepack_b(weight.transposed()), bias })
    }

    fn apply(&self, gemm: &GemmExecutor, input: &[f32], output: &mut Vec<f32>, keep: Keep) -> Result<()> {
        let rows = input.len() / self.inputs;
        output.resize(rows * self.bias.len(), 0.0);
        let beta = if matches!(keep, Keep::Residual) { 1.0 } else { 0.0 };
        let options = GemmOptions { beta, bias: Some(BiasVector::Row(&self.bias)), ..Default::default() };
        multiply(gemm, output, Matrix::from_data([rows, self.inputs], input), GemmInputB::Packed(&self.weight), options)
    }
}

struct Norm {
    scale: Vec<f32>,
    bias: Vec<f32>,
}

impl Norm {
    fn read(weights: &Weights, name: &str) -> Result<Self> {
        let part = |part| weights.all(&format!("{name}.LayerNorm.{part}"));
        Ok(Self { scale: part("weight")?, bias: part("bias")? })
    }

    fn apply(&self, rows: &mut [f32]) {
        for row in rows.chunks_mut(self.bias.len()) {
            let mean = Sum::new(row).dispatch() / row.len() as f32;
            let variance = SumSquareSub::new(row, mean).dispatch() / row.len() as f32;
            let options = NormalizeOptions {
                pre_scale_bias: mean,
                scale: (variance + EPSILON).sqrt().recip(),
                element_scale: Some(&self.scale),
                element_bias: Some(&self.bias),
                ..Default::default()
            };
            Normalize::new_mut(row, options).dispatch();
        }
    }
}

fn multiply(
    gemm: &GemmExecutor,
    output: &mut [f32],
    left: Matrix,
    right: GemmInputB<f32>,
    options: GemmOptions<f32, f32, f32>,
) -> Result<()> {
    gemm.gemm(output, GemmInputA::Unpacked(left), right, options).map_err(io::Error::other)
}

fn add(mut sum: Vec<f32>, other: &[f32]) -> Vec<f32> {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += other);
    sum
}

fn unit(vector: Vec<f32>) -> Result<Vec<f32>> {
    match SumSquare::new(&vector).dispatch().sqrt() {
        length if length.is_normal() => Ok(vector.into_iter().map(|value| value / length).collect()),
        _ => Err(io::Error::other("its weights give no number")),
    }
}
