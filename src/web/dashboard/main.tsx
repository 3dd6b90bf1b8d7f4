import './timing/locale-fix.ts';
import { render } from 'preact';
import './base.css';
import './forms/forms.css';
import { App } from './shell/app.tsx';

render(<App />, document.body);
