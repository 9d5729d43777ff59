import { counted, DEFAULT_SAMPLES_PER_CHIP, ldroOf, withUnit } from '@selora/commands';
import { scaleToFit } from '@selora/iq';
import {
  buildFrame,
  type Frame,
  framePeak,
  renderSchedule,
  type Schedule,
  scheduleFrames,
} from '@selora/modem';
import { requireSeparateFiles } from '../recording/input.js';
import { pathsOf, peakOf, planOutput, writeRecording } from '../recording/output.js';
import { bandwidthToSend } from '../shared/bandwidth.js';
import { printLine, printNote } from '../shared/terminal.js';
import type { EncodeFlags } from './command.js';
import { readPayloads } from './payloads.js';

const MAX_SAMPLES = 2 ** 32;
/** With fewer, the peaks that an envelope took off come back between the samples. */
const LEAST_SHAPED_SAMPLES_PER_CHIP = 2;
/** Chirps that start closer together need a higher SNR than the distortion leaves. */
const LEAST_SHAPED_STEP_CHIPS = { linear: 1, limited: 4, constant: 8 };
const INT16_RANGE = 2 ** 15;

export async function runEncode(flags: EncodeFlags): Promise<void> {
  const payloads = await readPayloads(flags);
  if (flags.output === undefined && !flags.printSymbols) {
    throw new Error('say where the frames go: give -o FILE or --print-symbols');
  }
  if (flags.output === '-' && flags.printSymbols) {
    throw new Error('-o - and --print-symbols both write to standard output: choose one');
  }
  const options = {
    ...flags,
    bandwidthHz: bandwidthToSend(flags.bandwidth, flags),
    ldro: ldroOf(flags.ldro),
    preambleLength: flags.preamble,
  };
  const frames = payloads.map((payload) => buildFrame(payload, options));
  if (flags.output !== undefined) await writeFrames(frames, flags.output, flags);
  if (flags.printSymbols) for (const frame of frames) printLine(frame.symbols.join(' '));
}

async function writeFrames(frames: Frame[], path: string, flags: EncodeFlags): Promise<void> {
  const { bandwidthHz } = frames[0].settings;
  const schedule = scheduleOf(frames, flags);
  const { sampleRateHz, offsetHz } = schedule;
  const plan = planOutput(path, flags.format);
  if (flags.input !== undefined) requireSeparateFiles([flags.input], pathsOf(plan));
  warnOfEnvelope(frames, sampleRateHz);
  const isBounded = flags.overlap === 1 || flags.envelope !== 'linear';
  const peak = isBounded ? boundOf(frames) : await peakOf(renderSchedule(schedule));
  const scale = scaleToFit(peak, plan.format, { level: flags.level, fullScale: plan.fullScale });
  const captures = [{ startSample: 0, centreHz: flags.frequency }];
  await writeRecording(plan, {
    info: { sampleRateHz, bandwidthHz, chirpAmplitude: 1, captures },
    samples: renderSchedule(schedule),
    scale,
    annotations: schedule.frames.map(({ frame, ...span }) => ({
      ...span,
      lowHz: offsetHz - bandwidthHz / 2,
      highHz: offsetHz + bandwidthHz / 2,
      label: `SF${flags.sf} K=${frame.layout.overlap} sent`,
    })),
  });
  const where = offsetHz === 0 ? '' : ` at an offset of ${withUnit(offsetHz, 'Hz')}`;
  const format = plan.fullScale === undefined ? plan.format : `12 bits in ${plan.format}`;
  const amplitude = plan.fullScale === undefined ? scale : (scale * INT16_RANGE) / plan.fullScale;
  printNote(
    `wrote ${counted(frames.length, 'frame')} to ${path}: SF${flags.sf}, K=${flags.overlap}, ` +
      `${withUnit(bandwidthHz, 'Hz')}${where}, ${(schedule.sampleCount / sampleRateHz).toFixed(3)} s, ` +
      `${format} at ${withUnit(sampleRateHz, 'S/s')}, chirp amplitude ${amplitude.toPrecision(4)}`,
  );
}

function scheduleOf(frames: Frame[], flags: EncodeFlags): Schedule {
  // The default follows the typed bandwidth, as decode's assumption does, and stays a round number.
  const { sampleRate: sampleRateHz = DEFAULT_SAMPLES_PER_CHIP * flags.bandwidth } = flags;
  const schedule = scheduleFrames(frames, {
    sampleRateHz,
    gapSymbols: flags.gap,
    paddingSymbols: flags.padding,
    offsetHz: flags.offset,
  });
  if (schedule.sampleCount > MAX_SAMPLES) {
    throw new Error(
      `that makes ${schedule.sampleCount} samples, and the limit is 2^32: send less, or lower --sf or --sample-rate`,
    );
  }
  return schedule;
}

function warnOfEnvelope(frames: Frame[], sampleRateHz: number): void {
  const { envelope, bandwidthHz, sf, overlap } = frames[0].settings;
  if (envelope === undefined || frames.every(({ layout }) => layout.overlap === 1)) return;
  if (envelope === 'constant') {
    printNote(
      'warning: a constant envelope splatters: up to a tenth of its power falls outside the channel. ' +
        'Check your emission limits, or use --envelope limited',
    );
  }
  const mostOverlap = 2 ** sf / LEAST_SHAPED_STEP_CHIPS[envelope];
  if (overlap > mostOverlap) {
    printNote(
      `warning: at SF${sf}, a ${envelope} envelope distorts too much for a K over ${mostOverlap}: frames may be lost at any SNR`,
    );
  }
  if (sampleRateHz < LEAST_SHAPED_SAMPLES_PER_CHIP * bandwidthHz) {
    printNote(
      `warning: under ${LEAST_SHAPED_SAMPLES_PER_CHIP} samples a chip, the radio's filter brings the peaks back between the samples: raise --sample-rate`,
    );
  }
}

/** The highest amplitude that any of the frames can have. */
function boundOf(frames: Frame[]): number {
  return frames.reduce((peak, frame) => Math.max(peak, framePeak(frame)), 0);
}
