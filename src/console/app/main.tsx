import { render } from 'preact';
import { App } from './app.js';
import { loadCodes } from './codes.js';

await loadCodes();
render(<App />, document.getElementById('app') as HTMLElement);
