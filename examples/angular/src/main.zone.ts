// The same console, with zone.js.
import { provideZoneChangeDetection } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { App, providers } from './app/app';

bootstrapApplication(App, { providers: [provideZoneChangeDetection(), providers] })
  .then((app) => app.whenStable())
  .then(() => document.body.classList.add('stable'), console.error);
