import { bootstrapApplication } from '@angular/platform-browser';
import { App, providers } from './app/app';

bootstrapApplication(App, { providers }).catch(console.error);
