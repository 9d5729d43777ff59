import { statSync } from 'node:fs';
import { Channel, type ChannelOptions, drawGain, measureSignal } from '@selora/channel';
import { type ComplexBuffer, concatComplex, meanPower, Random } from '@selora/dsp';
import {
  isFloatFormat,
  peakMagnitude,
  type Recording,
  RecordingError,
  scaleToFit,
} from '@selora/iq';
import { requireSeparateFiles, sampleRateOf, withRecording } from '../recording/input.js';
import { pathsOf, planOutput, writeRecording } from '../recording/output.js';
import { printNote } from '../shared/terminal.js';
import { withUnit } from '../shared/units.js';
import type { ChannelFlags } from './command.js';

/** How much of the signal is looked at for its level and bandwidth. */
const HEAD_SAMPLES = 2 ** 21;

type Samples = AsyncIterable<ComplexBuffer>;

/** What the SNR refers to. Either may be unknown when no noise is asked for. */
interface Level {
  readonly chirpAmplitude?: number;
  readonly bandwidthHz?: number;
}

export async function runChannel(path: string, flags: ChannelFlags): Promise<void> {
  const plan = planOutput(flags.output, flags.outputFormat);
  const open = { format: flags.format, sampleRateHz: flags.sampleRate };
  await withRecording(path, open, async ({ recording, paths }) => {
    requireSeparateFiles(paths, pathsOf(plan));
    const needsPeak = !isFloatFormat(plan.format);
    if (needsPeak && !(paths.length > 0 && paths.every((file) => statSync(file).isFile()))) {
      throw new Error(`a pipe cannot be read twice to scale it for ${plan.format}: write cf32`);
    }
    const sampleRateHz = sampleRateOf(recording, flags.bandwidth);
    const { level, samples } = await findLevel(recording, sampleRateHz, flags);
    const options = channelOptions(level, sampleRateHz, flags);
    const pass = (input: Samples): Samples =>
      impair(input, new Channel(options, new Random(flags.seed, 1)));
    // The seed makes the two passes alike, so the first finds the peak that the second must fit.
    const scale = needsPeak
      ? await withRecording(path, { ...open, notify: undefined }, async (again) =>
          scaleToFit(await peakOf(pass(again.recording.samples())), plan.format),
        )
      : 1;
    const info = { ...level, sampleRateHz, captures: recording.captures };
    await writeRecording(plan, { info, samples: pass(samples), scale });
    const scaled = needsPeak ? `, scaled by ${scale.toPrecision(4)} to fit` : '';
    printNote(`wrote ${flags.output}: ${plan.format} at ${withUnit(sampleRateHz, 'S/s')}${scaled}`);
  });
}

function channelOptions(level: Level, sampleRateHz: number, flags: ChannelFlags): ChannelOptions {
  const gain = drawGain(flags.channel, new Random(flags.seed, 0), flags.ricianKDb);
  if (flags.channel !== 'awgn') {
    const gainDb = 20 * Math.log10(Math.hypot(gain.re, gain.im));
    printNote(`the ${flags.channel} gain for seed ${flags.seed} is ${gainDb.toFixed(1)} dB`);
  }
  return {
    sampleRateHz,
    bandwidthHz: level.bandwidthHz ?? sampleRateHz,
    chirpPower: (level.chirpAmplitude ?? 1) ** 2,
    gain,
    snrDb: flags.snr,
    cfoHz: flags.cfo,
    clockPpm: flags.clockPpm,
    delaySamples: flags.delay,
    clipLevel: flags.clip,
  };
}

/** Takes the level from the flags, the metadata or the signal, and hands back all the samples. */
async function findLevel(
  recording: Recording,
  sampleRateHz: number,
  flags: ChannelFlags,
): Promise<{ level: Level; samples: Samples }> {
  const { chirpAmplitude = recording.chirpAmplitude, bandwidth = recording.bandwidthHz } = flags;
  const rest = recording.samples();
  if (flags.snr === undefined || (chirpAmplitude && bandwidth)) {
    return { level: { chirpAmplitude, bandwidthHz: bandwidth }, samples: rest };
  }
  const head: ComplexBuffer[] = [];
  for (let count = 0; count < HEAD_SAMPLES; ) {
    const next = await rest.next();
    if (next.done) break;
    head.push(concatComplex([requireFinite(next.value)]));
    count += next.value.re.length;
  }
  const measured = measureSignal(concatComplex(head), sampleRateHz);
  if (measured === undefined) {
    throw new RecordingError(
      'it opens with no chirps to set the SNR against: give --chirp-amplitude and --bandwidth',
    );
  }
  const level = {
    chirpAmplitude: chirpAmplitude ?? Math.sqrt(measured.chirpPower),
    bandwidthHz: bandwidth ?? measured.bandwidthHz,
  };
  printNote(
    `the SNR is set against a chirp amplitude of ${level.chirpAmplitude.toPrecision(4)} in ` +
      `${withUnit(level.bandwidthHz, 'Hz')}, measured on ` +
      (measured.hasPreamble
        ? 'the preamble'
        : 'the mean of the signal, which has no clean preamble') +
      '; --chirp-amplitude and --bandwidth override',
  );
  async function* samples(): Samples {
    yield* head;
    yield* rest;
  }
  return { level, samples: samples() };
}

function requireFinite(chunk: ComplexBuffer): ComplexBuffer {
  if (Number.isFinite(meanPower(chunk))) return chunk;
  throw new RecordingError('it holds samples that are NaN or infinite: check --format');
}

async function* impair(input: Samples, channel: Channel): Samples {
  for await (const chunk of input) yield channel.push(requireFinite(chunk));
  yield channel.flush();
}

async function peakOf(samples: Samples): Promise<number> {
  let peak = 0;
  for await (const chunk of samples) peak = Math.max(peak, peakMagnitude(chunk));
  return peak;
}
