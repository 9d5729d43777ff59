import { render } from 'preact';
import { App } from './app/app.js';
import './styles/base.css';
import './styles/layout.css';
import './styles/controls.css';
import './styles/chart.css';
import './styles/explore.css';
import './styles/tables.css';

render(<App />, document.body);
