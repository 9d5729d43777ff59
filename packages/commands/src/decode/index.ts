export { conclude, Tally } from './conclude.js';
export { bandOf, frameFields, frameLabel, recordOf, showPayload, verdictOf } from './describe.js';
export type { DecodeFlags } from './flags.js';
export { PcapWriter } from './pcap.js';
export { settleRate } from './sample-rate.js';
export { receiverOptionsOf, searchOf } from './search.js';
export { searchFile } from './search-file.js';
