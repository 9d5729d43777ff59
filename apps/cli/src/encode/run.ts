import { type ComplexBuffer, createComplexBuffer } from '@selora/dsp';
import { peakMagnitude, scaleToFit } from '@selora/iq';
import { addFrame, buildFrame, type Frame } from '@selora/modem';
import { requireSeparateFiles } from '../recording/input.js';
import { DEFAULT_SAMPLES_PER_CHIP, ldroOf } from '../recording/options.js';
import { pathsOf, planOutput, writeRecording } from '../recording/output.js';
import { printLine, printNote } from '../shared/terminal.js';
import { counted, withUnit } from '../shared/units.js';
import type { EncodeFlags } from './command.js';
import { readPayloads } from './payloads.js';

const CHUNK_SAMPLES = 2 ** 16;
const MAX_SAMPLES = 2 ** 32;

interface PlacedFrame {
  readonly frame: Frame;
  readonly startSample: number;
  readonly sampleCount: number;
}

interface Schedule {
  readonly frames: readonly PlacedFrame[];
  readonly samplesPerChip: number;
  readonly sampleCount: number;
}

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
    bandwidthHz: flags.bandwidth,
    ldro: ldroOf(flags.ldro),
    preambleLength: flags.preamble,
  };
  const frames = payloads.map((payload) => buildFrame(payload, options));
  if (flags.output !== undefined) await writeFrames(frames, flags.output, flags);
  if (flags.printSymbols) for (const frame of frames) printLine(frame.symbols.join(' '));
}

async function writeFrames(frames: Frame[], path: string, flags: EncodeFlags): Promise<void> {
  const { bandwidth: bandwidthHz } = flags;
  const { sampleRate: sampleRateHz = DEFAULT_SAMPLES_PER_CHIP * bandwidthHz } = flags;
  if (sampleRateHz < bandwidthHz) {
    throw new Error(
      `--sample-rate must be at least the bandwidth, ${bandwidthHz}, got ${sampleRateHz}`,
    );
  }
  const plan = planOutput(path, flags.format);
  if (flags.input !== undefined) requireSeparateFiles([flags.input], pathsOf(plan));
  const schedule = scheduleFrames(frames, sampleRateHz / bandwidthHz, flags);
  const scale = scaleToFit(flags.overlap === 1 ? 1 : peakOf(schedule), plan.format);
  const captures = [{ startSample: 0, centreHz: flags.frequency }];
  await writeRecording(plan, {
    info: { sampleRateHz, bandwidthHz, chirpAmplitude: 1, captures },
    samples: render(schedule),
    scale,
    annotations: schedule.frames.map(({ frame, ...span }) => ({
      ...span,
      lowHz: -bandwidthHz / 2,
      highHz: bandwidthHz / 2,
      label: `SF${flags.sf} K=${frame.layout.overlap} sent`,
    })),
  });
  printNote(
    `wrote ${counted(frames.length, 'frame')} to ${path}: SF${flags.sf}, K=${flags.overlap}, ` +
      `${withUnit(bandwidthHz, 'Hz')}, ${(schedule.sampleCount / sampleRateHz).toFixed(3)} s, ` +
      `${plan.format} at ${withUnit(sampleRateHz, 'S/s')}, chirp amplitude ${scale.toPrecision(4)}`,
  );
}

function scheduleFrames(frames: Frame[], samplesPerChip: number, flags: EncodeFlags): Schedule {
  const [gap, padding] = [flags.gap, flags.padding].map((symbols) =>
    Math.round(symbols * 2 ** flags.sf * samplesPerChip),
  );
  let next = padding;
  const placed = frames.map((frame) => {
    const startSample = next;
    const sampleCount = Math.ceil(frame.layout.totalChips * samplesPerChip);
    next += sampleCount + gap;
    return { frame, startSample, sampleCount };
  });
  const sampleCount = next - gap + padding;
  if (sampleCount > MAX_SAMPLES) {
    throw new Error(
      `that makes ${sampleCount} samples, and the limit is 2^32: send less, or lower --sf or --sample-rate`,
    );
  }
  return { frames: placed, samplesPerChip, sampleCount };
}

/** Each frame in pieces, with the silence around it, so that memory does not grow with the rate. */
function* render({ frames, samplesPerChip, sampleCount }: Schedule): Generator<ComplexBuffer> {
  let position = 0;
  for (const [i, { frame, startSample }] of frames.entries()) {
    const end = frames[i + 1]?.startSample ?? sampleCount;
    while (position < end) {
      const chunk = createComplexBuffer(Math.min(CHUNK_SAMPLES, end - position));
      addFrame(chunk, frame, { samplesPerChip, startSample: startSample - position });
      position += chunk.re.length;
      yield chunk;
    }
  }
}

function peakOf(schedule: Schedule): number {
  let peak = 0;
  for (const chunk of render(schedule)) peak = Math.max(peak, peakMagnitude(chunk));
  return peak;
}
