import { useEffect } from 'preact/hooks';
import { DecodeView } from '../decode/view.js';
import { ExploreView } from '../explore/view.js';
import { SimulateView } from '../simulate/view.js';
import { Fault } from '../ui/messages.js';
import { addressFault, addressOf, VIEW_NAMES, view } from './address.js';
import { ThemeButton } from './theme.js';

const VIEWS = {
  explore: { title: 'Explore', View: ExploreView },
  decode: { title: 'Decode', View: DecodeView },
  simulate: { title: 'Simulate', View: SimulateView },
};

export function App() {
  const { title, View } = VIEWS[view.value];
  useEffect(() => {
    document.title = `${title} · Selora lab`;
  }, [title]);
  return (
    <>
      <header class="masthead">
        <h1>
          <img src="./icon.svg" alt="" width="26" height="26" />
          <span>
            Selora <span class="quiet">lab</span>
          </span>
        </h1>
        <nav aria-label="Views">
          {VIEW_NAMES.map((name) => (
            <a
              key={name}
              href={addressOf(name)}
              aria-current={name === view.value ? 'page' : undefined}
            >
              {VIEWS[name].title}
            </a>
          ))}
        </nav>
        <p class="promise">Runs in this page. Nothing is sent anywhere.</p>
        <ThemeButton />
      </header>
      <main>
        <Fault message={addressFault.value} />
        <View />
      </main>
    </>
  );
}
