import { counted, safeText } from '@selora/commands';
import { useEffect } from 'preact/hooks';
import { ResetButton } from '../app/reset-button.js';
import { Button } from '../ui/button.js';
import { Command } from '../ui/command.js';
import { Segmented } from '../ui/fields.js';
import { DropTarget, OpenButton, saveFile } from '../ui/files.js';
import { Card, Workbench } from '../ui/layout.js';
import { Fault, Notes, Progress } from '../ui/messages.js';
import { PagedTable } from '../ui/paged-table.js';
import { CurvesChart } from './curves-chart.js';
import { SimulateForm } from './form.js';
import * as model from './model.js';
import { RESULT_NAME, SCENARIO_NAME } from './settings.js';
import type { TextTable } from './study-service.js';

/** Each with the word that its axis's title starts with. */
const RATES = { ser: 'Symbol', ber: 'Bit', fer: 'Frame' };

function RunCard() {
  const [plan, shown, isRunning] = [
    model.plan.value,
    model.presentation.value,
    model.isRunning.value,
  ];
  const hasResult = model.resultText.value !== undefined;
  const { resumption } = plan ?? {};
  const status = isRunning ? 'Running' : !shown ? 'Ready' : shown.isComplete ? 'Done' : 'Stopped';
  const isPaused = status === 'Stopped' && resumption?.isSame;
  // One button, so that it keeps the focus from Run to Stop to Go on.
  const [text, act] = isRunning
    ? ['Stop', model.stop]
    : isPaused
      ? ['Go on', model.goOn]
      : ['Run', model.start];
  const notes = [...model.fileNotes.value, ...(plan?.notes ?? []), ...(shown?.notes ?? [])];
  if (resumption && !resumption.isSame) {
    notes.push(
      `The result below has other settings; ${resumption.obstacle ?? 'Go on adds to it, and Run starts afresh'}.`,
    );
  }
  return (
    <Card
      title={safeText(plan?.scenario.label || 'Study')}
      tools={
        <>
          {model.earlierText.value && !isRunning && (
            <Button onClick={model.bringBackEarlier}>Earlier result</Button>
          )}
          <OpenButton onFiles={model.load}>Load</OpenButton>
          <Button
            icon="save"
            isDisabled={!plan}
            onClick={() =>
              saveFile(SCENARIO_NAME, [`${JSON.stringify(plan?.scenario, null, 2)}\n`])
            }
          >
            Save scenario
          </Button>
          <Button
            icon="save"
            isDisabled={!hasResult}
            onClick={() => saveFile(RESULT_NAME, [model.resultText.value ?? ''])}
          >
            Save result
          </Button>
        </>
      }
    >
      <div class="run">
        <Button isPrimary icon={isRunning ? 'stop' : 'play'} onClick={act}>
          {text}
        </Button>
        {isPaused && <Button onClick={model.start}>Start again</Button>}
        {!isRunning && resumption?.settings && !resumption.isSame && (
          <Button onClick={model.goOn}>Go on</Button>
        )}
        <Progress
          text={status}
          share={status === 'Done' ? 1 : model.share.value}
          figures={shown && `${shown.frames.toLocaleString('en')} frames`}
        />
      </div>
      <Notes notes={notes} />
    </Card>
  );
}

function CurvesCard() {
  const { figure } = model.presentation.value ?? {};
  const { snrDb, ebn0Db } = model.plan.value?.scenario ?? {};
  if (figure === undefined) {
    return (
      <section class="welcome">
        <h2>{model.isRunning.value ? 'Starting the workers' : 'No points yet'}</h2>
        <p>
          Run the study, and its curves fill in here with their 95% intervals. Or drop a scenario or
          a result file on the page.
        </p>
      </section>
    );
  }
  const rates = Object.entries(RATES);
  const drawn = rates.find(([, word]) => figure.yTitle.startsWith(word))?.[0] ?? '';
  return (
    <Card
      title="Curves"
      detail={safeText(figure.title ?? '')}
      tools={
        <Segmented
          hidesLabel
          label="Error rate"
          name="y"
          value={drawn}
          choices={rates.map(([rate]) => [rate, rate.toUpperCase()])}
          onChange={(y) => model.changeSettings({ y })}
        />
      }
    >
      <CurvesChart
        figure={figure}
        plannedX={model.isRunning.value ? (snrDb ?? ebn0Db) : undefined}
      />
    </Card>
  );
}

function Table({ label, table: { lines, columns, rows } }: { label: string; table: TextTable }) {
  const withCells = columns.map((column, i) => ({
    ...column,
    cell: (row: readonly string[]) => safeText(row[i]),
  }));
  return (
    <>
      <p class="help">{safeText(lines.join(' '))}</p>
      <PagedTable label={label} columns={withCells} rows={rows} />
    </>
  );
}

export function SimulateView() {
  const [typed, text, isRunning] = [
    model.typed.value,
    model.resultText.value,
    model.isRunning.value,
  ];
  useEffect(() => model.refreshPlan(), [typed, isRunning || text]);
  useEffect(() => model.refreshPresentation(), [typed.y, text]);
  const [plan, shown] = [model.plan.value, model.presentation.value];
  return (
    <Workbench settings={<SimulateForm />} fault={model.planFault.value}>
      <DropTarget text="Drop a scenario or a result" onFiles={model.load} />
      <Fault message={model.planFault.value}>
        <ResetButton view="simulate" />
      </Fault>
      <Fault message={model.fault.value} />
      <RunCard />
      <CurvesCard />
      {plan && (
        <Command
          title={
            plan.needsFile
              ? 'The same study, from the saved scenario'
              : 'The same study on the command line'
          }
          line={plan.command}
        />
      )}
      {shown && !shown.isComplete && (
        <Command title="Go on from the saved result" line={shown.resumeCommand} />
      )}
      {shown?.targets && (
        <Card title="Targets">
          <Table label="Targets" table={shown.targets} />
        </Card>
      )}
      {shown && shown.points.rows.length > 0 && (
        <Card
          title={counted(shown.points.rows.length, 'point')}
          tools={
            <Button icon="save" onClick={model.saveCsv}>
              Save CSV
            </Button>
          }
        >
          <Table label="Points" table={shown.points} />
        </Card>
      )}
    </Workbench>
  );
}
