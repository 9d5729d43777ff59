import type { ReceivedFrame, ReceiverOptions, SearchedSettings } from '@selora/receiver';
import type { Notify } from '../text/notify.js';
import { CentreFirst } from './centre-first.js';
import type { Listener } from './listener.js';

/** The means to go through a file, which differ between the command line and a browser. */
export interface FileSearch<Receiver extends Listener> {
  /** What the first receiver was made with. */
  readonly options: ReceiverOptions;
  createReceiver(options: ReceiverOptions): Receiver;
  /** Puts the whole file through a receiver. It is called a second time for a scan. */
  listen(receiver: Receiver, onFrame: (frame: ReceivedFrame) => void): Promise<void>;
  readonly report: (frame: ReceivedFrame) => void;
  readonly notify: Notify;
}

/**
 * Finds a file's frames. If nobody said where to look, and the centre has no sound frame, it scans
 * the whole band too. Gives the receiver that listened last.
 */
export async function searchFile<Receiver extends Listener>(
  first: Receiver,
  search: FileSearch<Receiver>,
): Promise<Receiver> {
  const { options, report } = search;
  const isUntold = options.scan === undefined && options.offsetHz === undefined;
  if (!isUntold || !hasRoomToScan(first.searched, options.sampleRateHz)) {
    await search.listen(first, report);
    return first;
  }
  const frames = new CentreFirst(report);
  try {
    await search.listen(first, frames.fromCentre);
    const scanner = frames.settled ? undefined : announceScan(search);
    if (scanner) await search.listen(scanner, frames.fromScan);
    return scanner ?? first;
  } finally {
    frames.finish();
  }
}

/** The centre's receiver already finds a carrier that is a quarter of a bandwidth away. */
function hasRoomToScan({ bandwidthHz }: SearchedSettings, sampleRateHz: number): boolean {
  return sampleRateHz > 1.5 * Math.min(...bandwidthHz);
}

/** The receiver for a scan that nobody asked for, announced; or none, if it would be too large. */
function announceScan<Receiver extends Listener>(
  search: FileSearch<Receiver>,
): Receiver | undefined {
  const { options, notify } = search;
  try {
    const receiver = search.createReceiver({ ...options, scan: true });
    notify('no sound frame at the centre: scanning the whole band, as --scan does');
    return receiver;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    notify(`no sound frame at the centre, and the band is not scanned: ${error.message}`);
    return undefined;
  }
}
