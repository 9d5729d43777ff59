import { Button } from '../ui/button.js';
import { settings, type ViewName } from './address.js';

/** The way out of a bad address, whose setting may have no field. */
export function ResetButton({ view }: { view: ViewName }) {
  if (Object.keys(settings[view].value).length === 0) return null;
  const reset = (): void => {
    settings[view].value = {};
  };
  return <Button onClick={reset}>Reset the settings</Button>;
}
