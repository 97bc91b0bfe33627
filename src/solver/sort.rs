//! A stable radix sort for keys of any range.

use super::Job;

/// Below this length a comparison sort is faster.
const SHORT: usize = 48;
/// More buckets than 2¹¹ would not stay in the first-level cache.
const MAX_BITS: u32 = 11;

/// The jobs by due date and then by index, and the index that each had.
pub(super) fn by_due(jobs: impl Iterator<Item = Job>) -> (Vec<u32>, Vec<Job>) {
    let mut numbered: Vec<(u32, Job)> = (0..).zip(jobs).collect();
    by_key(&mut numbered, |(_, job)| job.due);
    numbered.into_iter().unzip()
}

/// Sorts `items` by `key`, and keeps equal ones in their order.
pub(crate) fn by_key<T: Copy>(items: &mut [T], key: impl Fn(&T) -> u64 + Copy) {
    if items.len() < SHORT {
        items.sort_by_key(key);
    } else if !items.is_sorted_by_key(key) {
        spread(&mut items.to_vec(), items, key);
    }
}

/// Sorts into `target`, given the same items in both slices. Each level deals them into buckets by
/// the top bits of the range that is left, so skewed keys only add levels.
fn spread<T: Copy>(source: &mut [T], target: &mut [T], key: impl Fn(&T) -> u64 + Copy) {
    let (least, most) = source
        .iter()
        .map(key)
        .fold((u64::MAX, 0), |(least, most), key| (least.min(key), most.max(key)));
    if least >= most {
        return;
    }
    let bits = (source.len().ilog2() + 1).min(MAX_BITS);
    let shift = ((most - least).ilog2() + 1).saturating_sub(bits);
    let bucket = |item: &T| ((key(item) - least) >> shift) as usize;

    let mut next = vec![0; 1 << bits];
    source.iter().for_each(|item| next[bucket(item)] += 1);
    counts_to_starts(&mut next);
    deal(source, target, &mut next, |item| bucket(&item));
    if shift == 0 {
        return;
    }
    let mut start = 0;
    for end in next.into_iter().map(|end| end as usize) {
        if end - start >= SHORT {
            let source = &mut source[..end - start];
            source.copy_from_slice(&target[start..end]);
            spread(source, &mut target[start..end], key);
        }
        start = end;
    }
    finish_short_buckets(target, key);
}

/// An insertion sort, which is linear because no item is far from its place.
fn finish_short_buckets<T: Copy>(items: &mut [T], key: impl Fn(&T) -> u64) {
    for index in 1..items.len() {
        let item = items[index];
        let mut place = index;
        while place > 0 && key(&items[place - 1]) > key(&item) {
            items[place] = items[place - 1];
            place -= 1;
        }
        items[place] = item;
    }
}

/// Turns each bucket's count into the place where that bucket starts.
pub(super) fn counts_to_starts(counts: &mut [u32]) {
    let mut start = 0;
    for count in counts {
        start += std::mem::replace(count, start);
    }
}

/// Copies each item to the `next` place of its bucket.
#[inline]
pub(super) fn deal<T: Copy>(
    source: &[T],
    target: &mut [T],
    next: &mut [u32],
    bucket: impl Fn(T) -> usize,
) {
    // In one loop, each read of `next` would wait to learn where the last item was written.
    let mut places = [0; 64];
    for items in source.chunks(places.len()) {
        for (place, &item) in places.iter_mut().zip(items) {
            let next = &mut next[bucket(item)];
            *place = std::mem::replace(next, *next + 1);
        }
        for (&place, &item) in places.iter().zip(items) {
            target[place as usize] = item;
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn keys_of_any_spread_sort_stably() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let (length, skew, drop) = (rng.usize(..5000), rng.u32(1..64), rng.u32(..64));
            let mut items: Vec<_> =
                (0..length).map(|index| (rng.u64(..) >> rng.u32(..skew) >> drop, index)).collect();
            let mut expected = items.clone();
            expected.sort_unstable();
            super::by_key(&mut items, |item| item.0);
            assert_eq!(items, expected);
        }
    }
}
