import type { SimulationResult } from '@selora/sim';
import { type Build, THIS_BUILD } from './builds.js';
import type { Comparison, Probe, Sample } from './comparison.js';
import { runNode } from './probes.js';

/** Both ends of the SER's interval are to be within this share of it. */
const PRECISION = 0.1;
/** After this many frame errors a plain run is nearly that precise, at about 12%. */
const PLAIN_ERRORS = 600;
const NO_FRAME_LIMIT = 1e9;

/** Plain LoRa's SER is 1e-4 here. */
const POINT = '--sf 7 --channel rayleigh --snr 24.9';

/** The whole command, with its start-up. */
function simulate({ cli }: Build, flags: string): Sample {
  const line = `simulate ${POINT} ${flags} --max-frames ${NO_FRAME_LIMIT} --threads 1 --json`;
  const { seconds, peakMiB, stdout } = runNode([cli, ...line.split(' ')]);
  const [{ ser, serInterval, frames }] = (JSON.parse(stdout) as SimulationResult).points;
  const [below, above] = serInterval.map((limit) => Math.abs(100 * (limit / ser - 1)).toFixed(0));
  const evidence = `SER ${ser.toExponential(2)} -${below}% +${above}%, ${frames} frames`;
  return { seconds, peakMiB, evidence };
}

/** The weighted estimator against the plain one: an earlier build's, or else this one's. */
export function fading({ earlier }: { readonly earlier?: Build }): Comparison[] {
  // It takes over a minute, which evens out the machine's drift, so one run serves every repeat.
  let plain: Sample | undefined;
  const baseline: Probe = () => {
    plain ??= simulate(earlier ?? THIS_BUILD, `--min-errors ${PLAIN_ERRORS}`);
    return plain;
  };
  return [
    {
      work: 'Rayleigh SER 1e-4 to within 10%, weighted',
      against: earlier?.name ?? 'the plain estimator',
      kind: 'speed',
      target: 20,
      subject: (build) => simulate(build, `--estimator weighted --precision ${PRECISION}`),
      baseline,
    },
  ];
}
