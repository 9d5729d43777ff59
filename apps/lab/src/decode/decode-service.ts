// On a worker: `selora decode`, for files that were dropped on the page.
import { type Notify, safeJson, type TypedFlags } from '@selora/commands';
import {
  bandOf,
  conclude,
  frameLabel,
  PcapWriter,
  receiverOptionsOf,
  recordOf,
  searchFile,
  searchOf,
  settleRate,
  showPayload,
  Tally,
  verdictOf,
} from '@selora/commands/decode';
import { blameRecording, type TimedRecording } from '@selora/commands/recording';
import { mainFileOf, type StoredRecording } from '@selora/iq';
import { type FrameRecord, isSound, type ReceivedFrame, Receiver } from '@selora/receiver';
import { openAsFlagged, readDecodeFlags } from './open.js';

/** Often enough to look alive, and seldom enough to cost nothing. */
const REPORT_MS = 200;

export interface RecordingSummary {
  readonly name: string;
  readonly format: string;
  readonly sampleRateHz: number;
  readonly isRateGuessed: boolean;
  readonly sampleCount: number;
  /** Only if it is known, and never changes. */
  readonly centreHz?: number;
}

/** A frame, in each form that the page shows or saves. */
export interface FoundFrame {
  readonly record: FrameRecord;
  readonly jsonLine: string;
  readonly isSound: boolean;
  readonly label: string;
  readonly verdict: string;
  readonly payloadText: string;
  readonly lowHz: number;
  readonly highHz: number;
}

/** What has happened since the last report. */
export interface Report {
  recording?: RecordingSummary;
  progress?: { readonly share: number; readonly isScan: boolean };
  /** For whoever saves the pcap file. */
  pcapNote?: string;
  readonly frames: FoundFrame[];
  readonly notes: string[];
  readonly pcap: Uint8Array[];
}

class Stopped extends Error {}

let isStopped = false;

/** Ends `decode` after the chunk at hand, with the frames so far. */
export function stop(): void {
  isStopped = true;
}

/** Gives false if it was stopped. */
export async function decode(
  files: File[],
  typed: TypedFlags,
  onReport: (report: Report) => void,
): Promise<boolean> {
  const { name } = mainFileOf(files);
  const reporter = new Reporter(onReport);
  try {
    await findFrames(name, files, typed, reporter);
    return true;
  } catch (error) {
    if (error instanceof Stopped) return false;
    throw blameRecording(name, error);
  } finally {
    await reporter.send();
  }
}

class Reporter {
  next: Report = { frames: [], notes: [], pcap: [] };
  #sentAtMs = performance.now();

  constructor(private readonly onReport: (report: Report) => void) {}

  readonly notify: Notify = (note) => this.next.notes.push(note);

  get isDue(): boolean {
    return performance.now() - this.#sentAtMs > REPORT_MS;
  }

  /** Waits for the page, so that reports cannot pile up, and `stop` gets its turn. */
  async send(): Promise<void> {
    const report = this.next;
    this.next = { frames: [], notes: [], pcap: [] };
    await this.onReport(report);
    this.#sentAtMs = performance.now();
  }
}

async function findFrames(
  name: string,
  files: File[],
  typed: TypedFlags,
  reporter: Reporter,
): Promise<void> {
  const { notify } = reporter;
  const flags = readDecodeFlags(typed, notify);
  const search = searchOf(flags, notify);
  const stored = await openAsFlagged(files, flags, notify);
  const { recording } = stored;
  const reread = stored.isPlain ? async () => (await stored.reopen()).samples() : undefined;
  const timed = await settleRate({ recording, reread }, search, flags, notify);
  reporter.next.recording = summarise(name, stored, timed);
  await reporter.send();

  const options = receiverOptionsOf(search, flags, timed);
  const first = new Receiver(options);
  const tally = new Tally();
  const pcap = new PcapWriter(timed, (bytes) => reporter.next.pcap.push(bytes));
  const receiver = await searchFile(first, {
    options,
    notify,
    createReceiver: (given) => new Receiver(given),
    report(frame) {
      tally.add(frame);
      pcap.add(frame);
      pcap.warnOfTimes('the pcap file', (note) => {
        reporter.next.pcapNote = note;
      });
      reporter.next.frames.push(describe(frame, timed));
    },
    async listen(each, onFrame) {
      const source = each === first ? recording : await stored.reopen();
      for await (const samples of source.samples()) {
        for (const frame of each.push(samples)) onFrame(frame);
        reporter.next.progress = {
          share: each.counts.samples / stored.sampleCount,
          isScan: Boolean(each.searched.scan),
        };
        if (reporter.isDue) await reporter.send();
        if (isStopped) throw new Stopped();
      }
      for (const frame of each.flush()) onFrame(frame);
    },
  });
  conclude({ tally, receiver, recording, timed, flags }, notify);
}

function summarise(
  name: string,
  { sampleCount }: StoredRecording,
  timed: TimedRecording,
): RecordingSummary {
  const { format, sampleRateHz, rateGuess, captures } = timed;
  const [{ centreHz }] = captures;
  const isRetuned = captures.some((capture) => capture.centreHz !== centreHz);
  return {
    name,
    format,
    sampleRateHz,
    sampleCount,
    isRateGuessed: rateGuess !== undefined,
    centreHz: isRetuned ? undefined : centreHz,
  };
}

function describe(frame: ReceivedFrame, timed: TimedRecording): FoundFrame {
  const record = recordOf(frame, timed);
  return {
    record,
    jsonLine: `${safeJson(record)}\n`,
    isSound: isSound(frame),
    label: frameLabel(frame),
    verdict: verdictOf(frame),
    payloadText: showPayload(frame.payload),
    ...bandOf(frame),
  };
}
