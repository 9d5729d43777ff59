import { requireBytes, requireInteger, requireNumber } from '@selora/dsp';
import { viewBytes } from './byte-reader.js';

/** One received frame, as far as LoRaTap can describe it. */
export interface LoraTapPacket {
  readonly payload: Uint8Array;
  /** Milliseconds since 1970, with any fraction. */
  readonly timeMs: number;
  /** The channel's radio frequency, if known. */
  readonly frequencyHz?: number;
  readonly bandwidthHz: number;
  readonly sf: number;
  readonly snrDb: number;
  readonly syncWord: number;
}

const LINK_TYPE_LORATAP = 270;
const RECORD_BYTES = 16;

/** Version 0, which every Wireshark reads; 4.0 takes a longer header for payload. */
const LORATAP_BYTES = 15;

/** The bytes that open a pcap file of LoRaTap packets. */
export function loraTapFileHeader(): Uint8Array {
  const version = 2 | (4 << 16);
  return new Uint8Array(Uint32Array.of(0xa1b2c3d4, version, 0, 0, 65535, LINK_TYPE_LORATAP).buffer);
}

/**
 * One packet of such a file. What LoRaTap cannot hold is written as 0: the RSSI, which a recording
 * does not give, and a bandwidth that is no multiple of 125 kHz.
 */
export function loraTapRecord(packet: LoraTapPacket): Uint8Array {
  const { payload, timeMs, frequencyHz = 0, bandwidthHz, snrDb } = packet;
  requireBytes('payload', payload);
  requireNumber('timeMs', timeMs);
  requireInteger('sf', packet.sf, 0, 0xff);
  requireInteger('syncWord', packet.syncWord, 0, 0xff);
  const length = LORATAP_BYTES + payload.length;
  const record = new Uint8Array(RECORD_BYTES + length);
  const microseconds = Math.max(0, Math.round(timeMs * 1000));
  const fields = [Math.floor(microseconds / 1e6), microseconds % 1e6, length, length];
  record.set(new Uint8Array(Uint32Array.from(fields).buffer));
  const header = viewBytes(record.subarray(RECORD_BYTES));
  header.setUint16(2, LORATAP_BYTES);
  header.setUint32(4, frequencyHz > 0 && frequencyHz < 2 ** 32 ? Math.round(frequencyHz) : 0);
  header.setUint8(8, bandwidthHz % 125_000 === 0 ? bandwidthHz / 125_000 : 0);
  header.setUint8(9, packet.sf);
  header.setInt8(13, Math.max(-128, Math.min(127, Math.round(4 * snrDb))));
  header.setUint8(14, packet.syncWord);
  record.set(payload, RECORD_BYTES + LORATAP_BYTES);
  return record;
}
