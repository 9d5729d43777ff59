import type { SimulationResult } from '@selora/sim';
import { type Build, THIS_BUILD } from './builds.js';
import type { Comparison, Probe, Sample } from './comparison.js';
import { runNode } from './probes.js';

/** Both ends of the SER's interval are to be within this share of it. */
const PRECISION = 0.1;
/** A plain SER of 1e-4 on Rayleigh fading is about that precise after this many frame errors. */
const PLAIN_ERRORS = 600;
const NO_FRAME_LIMIT = 1e9;

/** Each at the SNR where its SER is 1e-4. */
const POINTS = [
  ['plain LoRa', '--sf 7 --channel rayleigh --snr 24.9'],
  ['search K=6', '--sf 7 --overlap 6 --channel rayleigh --snr 25.5'],
];

/** The whole command, with its start-up. */
function simulate({ cli }: Build, flags: string): Sample {
  const line = `simulate ${flags} --max-frames ${NO_FRAME_LIMIT} --threads 1 --json`;
  const { seconds, peakMiB, stdout } = runNode([cli, ...line.split(' ')]);
  const [{ ser, serInterval, frames }] = (JSON.parse(stdout) as SimulationResult).points;
  const [below, above] = serInterval.map((limit) => Math.abs(100 * (limit / ser - 1)).toFixed(0));
  const evidence = `SER ${ser.toExponential(2)} -${below}% +${above}%, ${frames} frames`;
  return { seconds, peakMiB, evidence };
}

/** The weighted estimator against the plain one: an earlier build's, or else this one's. */
export function fading({ earlier }: { readonly earlier?: Build }): Comparison[] {
  return POINTS.map(([name, flags]) => {
    // It takes minutes, which even out the machine's drift, so one run serves every repeat.
    let plain: Sample | undefined;
    const baseline: Probe = () => {
      plain ??= simulate(earlier ?? THIS_BUILD, `${flags} --min-errors ${PLAIN_ERRORS}`);
      return plain;
    };
    return {
      work: `Rayleigh SER 1e-4 to 10%, weighted, ${name}`,
      against: earlier?.name ?? 'the plain estimator',
      kind: 'speed',
      target: 20,
      subject: (build) => simulate(build, `${flags} --estimator weighted --precision ${PRECISION}`),
      baseline,
    };
  });
}
