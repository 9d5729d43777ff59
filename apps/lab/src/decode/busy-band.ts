// On a worker: a made-up recording, from Selora's own transmitter and channel.
import { applyCarrierOffset } from '@selora/channel';
import { createComplexBuffer, NoiseSource, Random, viewComplex } from '@selora/dsp';
import {
  encodeSamples,
  formatSigmfMetadata,
  peakMagnitude,
  scaleToFit,
  tarHeader,
  tarPadding,
} from '@selora/iq';
import { addFrame, buildFrame, type FrameOptions } from '@selora/modem';

const SAMPLE_RATE_HZ = 1_024_000;
const CENTRE_HZ = 868_300_000;
const SECONDS = 1.2;
const FORMAT = 'ci8';
const NAME = 'busy-band';

type Sending = readonly [
  text: string,
  startSeconds: number,
  offsetKhz: number,
  snrDb: number,
  options: FrameOptions,
];

/** Each lies a few kilohertz off its channel, as a crystal would put it. */
const SENDINGS: readonly Sending[] = [
  ['Greenhouse: 21.4 °C, 63% humidity', 0.03, -397, 12, { sf: 8 }],
  ['Buoy 7: swell 1.8 m', 0.1, 203, 4, { sf: 10 }],
  [
    'SE-LoRa starts a chirp every quarter of a symbol, so this long line is soon over.',
    0.06,
    -2,
    8,
    { sf: 9, overlap: 4 },
  ],
  ['Gate opened', 0.3, -198, 14, { sf: 7, syncWord: 0x34 }],
  ['Downlink: acknowledged', 0.42, -200, 10, { sf: 7, syncWord: 0x34, invertIq: true }],
  ['Two senders share this channel', 0.35, -404, 13, { sf: 9 }],
  ['and this is the weaker one', 0.47, -399, 5, { sf: 9 }],
  ['Meter 0042: 1873.2 kWh', 0.2, 398, 9, { sf: 8, codingRate: '4/8' }],
  ['Wide and quick, at 250 kHz', 0.57, 304, 10, { sf: 9, bandwidthHz: 250_000 }],
  [
    'Eight deep, under the rotated law, and at a constant envelope.',
    0.5,
    4,
    9,
    { sf: 8, overlap: 8, phaseLaw: 'rotated', envelope: 'constant' },
  ],
  ['Below the noise', 0.75, -196, -9, { sf: 10 }],
  ['Narrow', 0.85, -1, 12, { sf: 8, bandwidthHz: 62_500 }],
  ['Bin 12 is full', 0.95, -402, 8, { sf: 8 }],
  ['Tracker: 52.13 N, 106.63 W', 0.86, 401, 7, { sf: 9 }],
];

/** A SigMF archive of a band with many kinds of frame. It is the same every time. */
export function makeBusyBand(): File {
  const band = createComplexBuffer(Math.round(SECONDS * SAMPLE_RATE_HZ));
  for (const [text, startSeconds, offsetKhz, snrDb, options] of SENDINGS) {
    const frame = buildFrame(new TextEncoder().encode(text), options);
    const samplesPerChip = SAMPLE_RATE_HZ / frame.settings.bandwidthHz;
    const start = Math.round(startSeconds * SAMPLE_RATE_HZ);
    const stretch = viewComplex(
      band,
      start,
      start + Math.ceil(frame.layout.totalChips * samplesPerChip),
    );
    // Tuned to the sender and back, the band takes the frame at its centre. The noise has a power of 1.
    const tune = (cfoHz: number): void =>
      applyCarrierOffset(stretch, { sampleRateHz: SAMPLE_RATE_HZ, cfoHz });
    tune(-1000 * offsetKhz);
    addFrame(stretch, frame, {
      samplesPerChip,
      amplitude: Math.sqrt(10 ** (snrDb / 10) / samplesPerChip),
    });
    tune(1000 * offsetKhz);
  }
  new NoiseSource().addInto(band, 1, new Random(1));

  const captures = [{ startSample: 0, centreHz: CENTRE_HZ }];
  const metadata = formatSigmfMetadata({ format: FORMAT, sampleRateHz: SAMPLE_RATE_HZ, captures });
  const member = (extension: string, bytes: Uint8Array, isLast: boolean): Uint8Array[] => [
    tarHeader(`${NAME}/${NAME}.${extension}`, bytes.length),
    bytes,
    tarPadding(bytes.length, isLast),
  ];
  const parts = [
    ...member('sigmf-meta', new TextEncoder().encode(metadata), false),
    ...member(
      'sigmf-data',
      encodeSamples(band, FORMAT, scaleToFit(peakMagnitude(band), FORMAT)),
      true,
    ),
  ];
  return new File(parts as BlobPart[], `${NAME}.sigmf`);
}
