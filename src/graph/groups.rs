/// A list of lists in two flat arrays.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Groups<T> {
    items: Vec<T>,
    bounds: Vec<u32>,
}

impl<T> Default for Groups<T> {
    fn default() -> Self {
        Groups { items: Vec::new(), bounds: vec![0] }
    }
}

impl<T> Groups<T> {
    pub fn push(&mut self, group: impl IntoIterator<Item = T>) {
        self.items.extend(group);
        self.bounds.push(u32::try_from(self.items.len()).expect("fewer than 2^32 items"));
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn get(&self, group: usize) -> &[T] {
        &self.items[self.bounds[group] as usize..self.bounds[group + 1] as usize]
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator + Clone {
        (0..self.len()).map(|group| self.get(group))
    }

    /// The items of all groups, in order.
    pub fn items(&self) -> &[T] {
        &self.items
    }
}

impl<T: Copy + Default> Groups<T> {
    /// Sorts items into `count` groups in linear time. `keyed` is called twice.
    pub fn by_key<I: Iterator<Item = (usize, T)>>(count: usize, keyed: impl Fn() -> I) -> Self {
        let mut bounds = vec![0u32; count + 2];
        keyed().for_each(|(key, _)| bounds[key + 2] += 1);
        (2..bounds.len()).for_each(|group| bounds[group] += bounds[group - 1]);
        let mut items = vec![T::default(); bounds.pop().unwrap_or(0) as usize];
        keyed().for_each(|(key, item)| {
            items[bounds[key + 1] as usize] = item;
            bounds[key + 1] += 1;
        });
        Groups { items, bounds }
    }
}

impl<T, G: IntoIterator<Item = T>> FromIterator<G> for Groups<T> {
    fn from_iter<I: IntoIterator<Item = G>>(groups: I) -> Self {
        let mut all = Groups::default();
        groups.into_iter().for_each(|group| all.push(group));
        all
    }
}
