import { counted, withUnit } from '@selora/commands';
import { Button } from '../ui/button.js';
import { saveFile } from '../ui/files.js';
import { Card } from '../ui/layout.js';
import { PagedTable, type TableColumn } from '../ui/paged-table.js';
import { extentOfFrame } from './boxes.js';
import type { FoundFrame, RecordingSummary } from './decode-service.js';
import { around } from './extent.js';
import { frames, notes, pcap, selected } from './model.js';
import { extent, whole } from './pictures.js';

const fixed = (value: number, digits: number): string => value.toFixed(digits).replace('-', '−');

function settingsOf({ record }: FoundFrame): string {
  const { sf, bandwidthHz, overlap, invertIq } = record;
  return [
    `SF${sf}`,
    withUnit(bandwidthHz, 'Hz'),
    overlap > 1 && `K=${overlap}`,
    invertIq && 'inverted',
  ]
    .filter(Boolean)
    .join(' · ');
}

function frequencyOf({ record: { frequencyHz, offsetHz, cfoHz } }: FoundFrame): string {
  return frequencyHz === null
    ? `${fixed((offsetHz + cfoHz) / 1e3, 1)} kHz`
    : `${fixed((frequencyHz + cfoHz) / 1e6, 4)} MHz`;
}

const COLUMNS: TableColumn<FoundFrame>[] = [
  {
    heading: 'Frame',
    // A click on it reaches its row.
    cell: (_, index) => (
      <button type="button" aria-label={`Show frame ${index + 1}`}>
        {index + 1}
      </button>
    ),
  },
  {
    heading: 'Payload',
    cell: ({ payloadText }) => <span class="payload cut">{payloadText}</span>,
    left: true,
  },
  {
    heading: 'Check',
    cell: ({ verdict, isSound }) => (
      <span class={isSound ? 'badge right' : 'badge wrong'}>{verdict}</span>
    ),
    left: true,
  },
  { heading: 'Time (s)', cell: ({ record }) => fixed(Math.max(0, record.startSeconds), 4) },
  { heading: 'Centre', cell: frequencyOf },
  { heading: 'Settings', cell: settingsOf, left: true },
  { heading: 'SNR (dB)', cell: ({ record }) => fixed(record.snrDb, 1) },
];

/** All that `decode --json` says of a frame, but what is unknown. */
function Details({ frame, index }: { frame: FoundFrame; index: number }) {
  const { payloadHex, ...fields } = frame.record;
  return (
    <Card title={`Frame ${index + 1}`} detail={frame.label}>
      <p class="payload">{frame.payloadText}</p>
      {frame.payloadText !== payloadHex && (
        <p class="payload quiet">{payloadHex.replace(/..(?=.)/g, '$& ')}</p>
      )}
      <dl class="record">
        {Object.entries(fields).map(
          ([key, value]) =>
            value !== null && (
              <div key={key}>
                <dt>{key}</dt>
                <dd>{String(value)}</dd>
              </div>
            ),
        )}
      </dl>
    </Card>
  );
}

export function FrameTable({ recording }: { recording: RecordingSummary }) {
  const all = frames.value;
  const soundCount = all.filter(({ isSound }) => isSound).length;
  const stem = recording.name.replace(/(\.sigmf)?\.[^.]*$/, '');
  const show = (index: number): void => {
    selected.value = index;
    extent.value = around(extentOfFrame(all[index], recording.sampleRateHz), whole.value);
  };
  const savePcap = (): void => {
    saveFile(`${stem}.pcap`, pcap.parts as BlobPart[]);
    if (pcap.note) notes.value = [...new Set([...notes.value, pcap.note])];
  };
  const index = selected.value;
  return (
    <>
      <Card
        title={counted(all.length, 'frame')}
        detail={soundCount < all.length && `${soundCount} sound; a pcap file holds only those`}
        tools={
          <>
            <Button
              icon="save"
              onClick={() =>
                saveFile(
                  `${stem}.jsonl`,
                  all.map(({ jsonLine }) => jsonLine),
                )
              }
            >
              Save JSON
            </Button>
            <Button icon="save" isDisabled={soundCount === 0} onClick={savePcap}>
              Save pcap
            </Button>
          </>
        }
      >
        <PagedTable label="Frames" columns={COLUMNS} rows={all} selected={index} onSelect={show} />
      </Card>
      {index !== undefined && <Details frame={all[index]} index={index} />}
    </>
  );
}
