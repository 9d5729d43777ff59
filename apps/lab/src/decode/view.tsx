import {
  DECODE_FLAGS as FLAGS,
  type Flag,
  flagWords,
  nameOfFlag,
  safeText,
  shellLine,
  withUnit,
} from '@selora/commands';
import { change } from '../app/address.js';
import { ResetButton } from '../app/reset-button.js';
import { Button } from '../ui/button.js';
import { Command } from '../ui/command.js';
import { DropTarget, OpenButton, saveFile } from '../ui/files.js';
import { FlagFields, isAnyTyped } from '../ui/flag-fields.js';
import { Card, Group, Workbench } from '../ui/layout.js';
import { Fault, Notes, Progress } from '../ui/messages.js';
import { FrameTable } from './frame-table.js';
import * as model from './model.js';
import { Waterfall } from './waterfall.js';

const ALL_FLAGS: readonly Flag[] = Object.values(FLAGS);
const RECORDING_FLAGS = ALL_FLAGS.filter((flag) =>
  model.RECORDING_SETTINGS.includes(nameOfFlag(flag)),
);
const HEADER_FLAGS: readonly Flag[] = [
  FLAGS.implicitHeader,
  FLAGS.length,
  FLAGS.codingRate,
  FLAGS.noCrc,
];
const SEARCH_FLAGS = ALL_FLAGS.filter(
  (flag) => ![...RECORDING_FLAGS, ...HEADER_FLAGS].includes(flag),
);

function DecodeForm() {
  const typed = model.typed.value;
  const props = {
    typed,
    fault: model.fault.value,
    onChange: (changes: Record<string, string | undefined>) => change('decode', changes),
  };
  return (
    <>
      <Group title="The recording" isInUse>
        <FlagFields flags={RECORDING_FLAGS} {...props} />
      </Group>
      <Group title="What to search" isInUse={isAnyTyped(SEARCH_FLAGS, typed)}>
        <FlagFields flags={SEARCH_FLAGS} {...props} />
      </Group>
      <Group title="Frames with no header" isInUse={isAnyTyped(HEADER_FLAGS, typed)}>
        <FlagFields flags={HEADER_FLAGS} {...props} />
      </Group>
    </>
  );
}

function Welcome() {
  return (
    <section class="welcome">
      <img src="./icon.svg" alt="" width="56" height="56" />
      <h2>Drop a recording here</h2>
      <p>
        SigMF (both files, or an archive), WAV, .sdriq, NumPy or raw samples, of any length. It is
        read in place, and never leaves this machine.
      </p>
      <div class="tools">
        <OpenButton isPrimary onFiles={model.addFiles}>
          Choose files
        </OpenButton>
        <Button onClick={model.showExample}>Try a made-up busy band</Button>
      </div>
    </section>
  );
}

function describeRecording(): string | undefined {
  if (model.recording.value === undefined) return undefined;
  const { format, sampleRateHz, sampleCount, isRateGuessed, centreHz } = model.recording.value;
  const parts = [
    model.isExample.value && 'made up',
    format,
    `${withUnit(sampleRateHz, 'S/s')}${isRateGuessed ? ' (a guess)' : ''}`,
    centreHz && withUnit(centreHz, 'Hz'),
    `${Number((sampleCount / sampleRateHz).toPrecision(3))} s`,
  ];
  return parts.filter(Boolean).join(' · ');
}

function describeStatus(): string {
  const { isScan } = model.progress.value ?? {};
  const running =
    isScan === undefined ? 'Opening' : isScan ? 'Scanning the whole band' : 'Decoding';
  const done = model.hasFrames.value ? 'Done' : 'No frame was found';
  return { idle: '', running, done, stopped: 'Stopped', failed: 'Failed' }[model.status.value];
}

function RecordingCard() {
  const [files, status] = [model.files.value, model.status.value];
  const name = model.recording.value?.name ?? files.map((file) => file.name).join(', ');
  return (
    <Card
      title={safeText(name) || 'A busy band'}
      detail={describeRecording()}
      tools={
        <>
          {status === 'running' && files.length > 0 && (
            <Button key="run" icon="stop" onClick={model.stop}>
              Stop
            </Button>
          )}
          {status === 'stopped' && (
            <Button key="run" icon="play" onClick={model.decode}>
              Start again
            </Button>
          )}
          {model.isExample.value ? (
            <Button
              icon="save"
              isDisabled={files.length === 0}
              onClick={() => saveFile(name, [files[0]])}
            >
              Save recording
            </Button>
          ) : (
            <Button onClick={model.showExample}>Busy band</Button>
          )}
          <OpenButton onFiles={model.addFiles}>Choose files</OpenButton>
        </>
      }
    >
      <Progress
        text={describeStatus()}
        share={status === 'done' ? 1 : model.progress.value?.share}
      />
      <Notes notes={model.notes.value} />
    </Card>
  );
}

export function DecodeView() {
  const [recording, typed] = [model.recording.value, model.typed.value];
  const path = recording?.name.replace(/^-/, './-');
  const line = path && shellLine(['selora', 'decode', path, ...flagWords(typed)]);
  return (
    <Workbench settings={<DecodeForm />} fault={model.fault.value}>
      <DropTarget text="Drop to decode" onFiles={model.addFiles} />
      <Fault message={model.fault.value}>
        <ResetButton view="decode" />
      </Fault>
      {model.status.value === 'idle' ? <Welcome /> : <RecordingCard />}
      {recording && <Waterfall recording={recording} />}
      {recording && model.hasFrames.value && <FrameTable recording={recording} />}
      {line && <Command title="On the command line" line={line} />}
    </Workbench>
  );
}
