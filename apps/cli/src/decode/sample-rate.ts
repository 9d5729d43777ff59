import type { Recording } from '@selora/iq';
import { type OpenedRecording, openRecording } from '@selora/iq/node';
import { isSound, type ReceivedFrame, Receiver, type ReceiverOptions } from '@selora/receiver';
import { type TimedRecording, withRate } from '../recording/input.js';
import { printNote } from '../shared/terminal.js';
import { withUnit } from '../shared/units.js';

/** How many samples a chip a file may have, for its bandwidth to tell its rate. */
const SAMPLES_PER_CHIP = [1, 2, 4, 8, 16];

/** A frame that seems narrower than this more likely has a wrong sample rate. */
const NARROWEST_USUAL_HZ = 62_500;

type Search = Omit<ReceiverOptions, 'sampleRateHz'>;

/**
 * The recording with the rate to decode it at. Where a number in the name may be the rate or the
 * bandwidth, the first frame decides: read at too low a rate, it seems unusually narrow.
 */
export async function settleRate(
  { recording, plainDataPath }: OpenedRecording,
  search: Search,
  bandwidthHz: number | undefined,
): Promise<TimedRecording> {
  const timed = withRate(recording, bandwidthHz);
  if (timed.rateGuess !== 'ambiguous-name') return timed;
  const namedHz = timed.sampleRateHz;
  const frame =
    plainDataPath === undefined || search.offsetHz !== undefined
      ? undefined
      : await findFirstFrame(plainDataPath, recording, {
          ...search,
          sampleRateHz: namedHz,
          bandwidthHz: SAMPLES_PER_CHIP.map((count) => namedHz / count),
        });
  const { bandwidthHz: foundHz = namedHz } = frame ?? {};
  const isBandwidth =
    bandwidthHz === undefined ? foundHz < NARROWEST_USUAL_HZ : bandwidthHz === namedHz;
  const sampleRateHz = isBandwidth ? (namedHz * namedHz) / foundHz : namedHz;
  const reading = sampleRateHz === namedHz ? 'the sample rate' : 'the bandwidth';
  printNote(
    `taking it for ${reading}, so ${withUnit(sampleRateHz, 'S/s')}; --sample-rate overrides`,
  );
  return { ...timed, sampleRateHz };
}

async function findFirstFrame(
  path: string,
  { format }: Recording,
  options: ReceiverOptions,
): Promise<ReceivedFrame | undefined> {
  const receiver = new Receiver(options);
  const { recording } = await openRecording(path, { format });
  for await (const samples of recording.samples()) {
    const frame = receiver.push(samples).find(isSound);
    if (frame !== undefined) return frame;
  }
  return receiver.flush().find(isSound);
}
