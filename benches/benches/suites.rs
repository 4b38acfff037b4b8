//! Every benchmark under criterion, to compare a change with a saved baseline.

use anyhow::Result;
use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use lexlift_benches::{GROUPS, Unit};
use std::time::Duration;

fn main() -> Result<()> {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    for group in GROUPS {
        for case in (group.cases)()? {
            let mut suite = criterion.benchmark_group(format!("{}/{}", group.name, case.name));
            suite.sampling_mode(SamplingMode::Flat);
            for benchmark in &case.benchmarks {
                if group.unit == Unit::Speed {
                    suite.throughput(Throughput::BytesDecimal(benchmark.bytes as u64));
                }
                suite.bench_function(BenchmarkId::from_parameter(&benchmark.name), |bencher| {
                    bencher.iter(|| benchmark.run().expect("every lexer gives the same tokens"));
                });
            }
        }
    }
    criterion.final_summary();
    Ok(())
}
