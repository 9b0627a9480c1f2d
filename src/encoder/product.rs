//! Products of byte matrices by `rten-gemm`, which picks AVX-512 VNNI, AVX2 or NEON at run time.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, mpsc};

use rayon_core::ThreadPoolBuilder;
use rten_gemm::{GemmExecutor, GemmInputA, GemmInputB, GemmOptions, PackedBMatrix};
use rten_tensor::NdTensorView;

use crate::error::{Error, Result};

/// Without VNNI, x86 adds two products of a byte and a weight in 16 bits, and saturates silently past this.
pub const LARGEST_WEIGHT: i8 = 63;

type Executor = GemmExecutor<u8, i8, i32>;

/// Weights in the order in which this processor's kernel reads them.
pub struct Packed(Arc<PackedBMatrix<i8>>);

/// The two sides of a product, kept between calls for their memory.
#[derive(Default)]
pub struct Buffers {
    pub input: Vec<u8>,
    pub output: Vec<i32>,
}

impl Packed {
    /// `weights` has a row of `inputs` for each output.
    pub fn new(weights: &[i8], inputs: usize) -> Self {
        let weights = NdTensorView::from_data([weights.len() / inputs, inputs], weights);
        Self(Arc::new(Executor::new().prepack_b(weights.permuted([1, 0]))))
    }

    /// Sets the output to a row of sums for each row of the input.
    pub fn multiply(&self, buffers: &mut Buffers) -> Result<()> {
        let (weights, Buffers { input, mut output }) = (self.0.clone(), std::mem::take(buffers));
        let done = on_this_thread(move || {
            let rows = input.len() / weights.rows();
            output.resize(rows * weights.cols(), 0);
            let left = GemmInputA::Unpacked(NdTensorView::from_data([rows, weights.rows()], &input[..]));
            Executor::new()
                .gemm(&mut output, left, GemmInputB::Packed(&weights), GemmOptions::default())
                .ok()?;
            Some(Buffers { input, output })
        });
        *buffers = done.flatten().ok_or_else(|| Error::unsupported("the matrix kernel could not be run"))?;
        Ok(())
    }
}

/// Outside a rayon pool, `rten-gemm` starts the global one, whose threads outlive the call and hang after `fork`.
/// So the calling thread becomes the one worker of a private pool, which ends with the job.
fn on_this_thread<T: Send + 'static>(job: impl FnOnce() -> T + Send + 'static) -> Option<T> {
    // A thread cannot work for two pools, and this one was the caller's choice.
    if rayon_core::current_thread_index().is_some() {
        return Some(job());
    }
    let (mut worker, (sender, receiver)) = (None, mpsc::sync_channel(1));
    let keep_worker = |thread| {
        worker = Some(thread);
        Ok(())
    };
    let pool = ThreadPoolBuilder::new().num_threads(1).spawn_handler(keep_worker).build().ok()?;
    // A panic that reached the pool would abort the process.
    pool.spawn(move || drop(sender.send(catch_unwind(AssertUnwindSafe(job)))));
    drop(pool);
    worker?.run();
    Some(receiver.try_recv().ok()?.unwrap_or_else(|panic| resume_unwind(panic)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::learn::random::Random;

    fn product(input: &[u8], weights: &[i8], inputs: usize) -> Vec<i32> {
        let mut buffers = Buffers { input: input.to_vec(), output: vec![7; 3] };
        Packed::new(weights, inputs).multiply(&mut buffers).unwrap();
        buffers.output
    }

    #[test]
    fn products_are_exact_in_every_shape() {
        let mut random = Random::new(3);
        for (rows, inputs, outputs) in [(0, 4, 4), (1, 1, 1), (1, 384, 33), (9, 7, 2), (70, 1540, 40)] {
            let input: Vec<u8> = (0..rows * inputs).map(|_| random.next() as u8).collect();
            let weights: Vec<i8> = (0..outputs * inputs).map(|_| (random.next() % 127) as i8 - 63).collect();
            let dot =
                |row: &[u8], column: &[i8]| row.iter().zip(column).map(|(&a, &b)| a as i32 * b as i32).sum();
            let want = input
                .chunks(inputs)
                .flat_map(|row| weights.chunks(inputs).map(move |column| dot(row, column)));
            assert_eq!(product(&input, &weights, inputs), want.collect::<Vec<i32>>());
        }
    }

    /// `make test-kernels` runs this on the kernel that can saturate.
    #[test]
    fn the_largest_weights_do_not_saturate() {
        for weight in [LARGEST_WEIGHT, -LARGEST_WEIGHT] {
            assert_eq!(product(&[255; 128], &[weight; 192], 64), [64 * 255 * i32::from(weight); 6]);
        }
        let past_the_limit = product(&[255; 128], &[i8::MAX; 192], 64)[0] != 64 * 255 * 127;
        assert_eq!(past_the_limit, Executor::new().may_saturate());
        assert!(past_the_limit || std::env::var_os("RHETOR_EXPECT_SATURATION").is_none());
    }

    #[test]
    fn a_job_runs_on_the_calling_thread_and_leaves_it_outside_any_pool() {
        let seen = on_this_thread(|| (std::thread::current().id(), rayon_core::current_num_threads()));
        assert_eq!(seen, Some((std::thread::current().id(), 1)));
        assert!(catch_unwind(|| on_this_thread(|| panic!("the host must live"))).is_err());
        assert_eq!(rayon_core::current_thread_index(), None);
        let theirs = ThreadPoolBuilder::new().num_threads(2).build().unwrap();
        assert_eq!(theirs.install(|| product(&[2; 8], &[3; 4], 4)), [24, 24]);
    }
}
