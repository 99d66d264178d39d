//! The order of the variables, as an order of blocks of bits.

use std::ops::Range;

use super::{next, now};

#[derive(Default)]
pub struct VariableOrder {
    /// From the top down.
    blocks: Vec<Range<usize>>,
    /// The level of each variable, and the variable at each level.
    levels: Vec<u32>,
    variables: Vec<usize>,
    /// Blocks that were given back. They stay in the order, and their bits are used again.
    spare: Vec<Range<usize>>,
}

impl VariableOrder {
    pub fn blocks(&self) -> &[Range<usize>] {
        &self.blocks
    }

    pub fn bit_count(&self) -> usize {
        self.levels.len() / 2
    }

    pub fn level_count(&self) -> usize {
        self.variables.len()
    }

    pub fn level(&self, variable: usize) -> u32 {
        self.levels[variable]
    }

    pub fn variable(&self, level: u32) -> usize {
        self.variables[level as usize]
    }

    pub fn add_block(&mut self, width: usize) -> Range<usize> {
        if let Some(index) = self.spare.iter().position(|block| block.len() == width) {
            return self.spare.remove(index);
        }
        let block = self.bit_count()..self.bit_count() + width;
        self.levels.resize(now(block.end), 0);
        self.append(block.clone());
        block
    }

    pub fn give_back(&mut self, block: Range<usize>) {
        self.spare.push(block);
    }

    fn append(&mut self, block: Range<usize>) {
        for variable in block.clone().flat_map(|bit| [now(bit), next(bit)]) {
            self.levels[variable] = self.variables.len() as u32;
            self.variables.push(variable);
        }
        self.blocks.push(block);
    }

    /// `blocks` are the same blocks in a new order.
    pub fn rearrange(&mut self, blocks: Vec<Range<usize>>) {
        self.blocks.clear();
        self.variables.clear();
        blocks.into_iter().for_each(|block| self.append(block));
    }
}
