import type { ComplexBuffer } from '@selora/dsp';
import type { Recording } from '@selora/iq';
import { isSound, type ReceivedFrame, Receiver, type ReceiverOptions } from '@selora/receiver';
import { type TimedRecording, withRate } from '../recording/index.js';
import type { Notify } from '../text/notify.js';
import { withUnit } from '../text/units.js';
import type { DecodeFlags } from './flags.js';
import type { Search } from './search.js';

/** How many samples a chip a file may have, for its bandwidth to tell its rate. */
const SAMPLES_PER_CHIP = [1, 2, 4, 8, 16];

/** A frame that seems narrower than this more likely has a wrong sample rate. */
const NARROWEST_USUAL_HZ = 62_500;

export interface RateSource {
  readonly recording: Recording;
  /** The samples once more, if they are in a file that holds nothing else. */
  readonly reread?: () => Promise<AsyncIterable<ComplexBuffer>>;
}

/**
 * The recording with the rate to decode it at. Where a number in the name may be the rate or the
 * bandwidth, the first frame decides: read at too low a rate, it seems unusually narrow.
 */
export async function settleRate(
  { recording, reread }: RateSource,
  search: Search,
  flags: DecodeFlags,
  notify: Notify,
): Promise<TimedRecording> {
  const bandwidthHz = flags.bandwidth && Math.max(...flags.bandwidth);
  const timed = withRate(recording, notify, bandwidthHz);
  if (timed.rateGuess !== 'ambiguous-name') return timed;
  const namedHz = timed.sampleRateHz;
  const frame =
    reread === undefined || search.offsetHz !== undefined
      ? undefined
      : await findFirstFrame(await reread(), {
          ...search,
          sampleRateHz: namedHz,
          bandwidthHz: SAMPLES_PER_CHIP.map((count) => namedHz / count),
        });
  const { bandwidthHz: foundHz = namedHz } = frame ?? {};
  const isBandwidth =
    bandwidthHz === undefined ? foundHz < NARROWEST_USUAL_HZ : bandwidthHz === namedHz;
  const sampleRateHz = isBandwidth ? (namedHz * namedHz) / foundHz : namedHz;
  const reading = sampleRateHz === namedHz ? 'the sample rate' : 'the bandwidth';
  notify(`taking it for ${reading}, so ${withUnit(sampleRateHz, 'S/s')}; --sample-rate overrides`);
  return { ...timed, sampleRateHz };
}

async function findFirstFrame(
  chunks: AsyncIterable<ComplexBuffer>,
  options: ReceiverOptions,
): Promise<ReceivedFrame | undefined> {
  const receiver = new Receiver(options);
  for await (const samples of chunks) {
    const frame = receiver.push(samples).find(isSound);
    if (frame !== undefined) return frame;
  }
  return receiver.flush().find(isSound);
}
