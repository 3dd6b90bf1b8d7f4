import './timing/locale-fix.ts';
import { render } from 'preact';
import './base.css';
import './forms/forms.css';
import { connect } from './connection/socket.ts';
import { pollStatus } from './connection/status.ts';
import { App } from './shell/app.tsx';

connect();
void pollStatus();
render(<App />, document.body);
