import { concatComplex, createComplexBuffer } from '@selora/dsp';
import { encodeSamples } from '@selora/iq';
import { buildFrame, modulateFrame } from '@selora/modem';

/** Frames with silence around each; SF7 at 125 kHz and 250 kS/s unless `options` say otherwise. */
export function framesOf(texts, { samplesPerChip = 2, gap = 1000, ...options } = {}) {
  const frames = texts.map((text) =>
    modulateFrame(buildFrame(Buffer.from(text), { sf: 7, ...options }), samplesPerChip),
  );
  const silence = createComplexBuffer(gap);
  return concatComplex([silence, ...frames.flatMap((frame) => [frame, silence])]);
}

/** The same, as the bytes of a raw file. */
export function bytesOf(texts, format, options) {
  return Buffer.from(encodeSamples(framesOf(texts, options), format, 0.5));
}

/** The time and payload of each packet of a pcap file. It throws unless the last one is whole. */
export function packetsOf(pcap) {
  if (pcap.readUInt32LE(0) !== 0xa1b2c3d4) throw new Error('not a pcap file');
  const packets = [];
  for (let at = 24; at < pcap.length; ) {
    const end = at + 16 + pcap.readUInt32LE(at + 8);
    if (end > pcap.length) throw new Error('the last packet is cut short');
    const timeMs = 1000 * pcap.readUInt32LE(at) + pcap.readUInt32LE(at + 4) / 1000;
    packets.push({ timeMs, text: pcap.toString('utf8', at + 31, end) });
    at = end;
  }
  return packets;
}
