// The same console, with zone.js.
import { provideHttpClient } from '@angular/common/http';
import { provideZoneChangeDetection } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { App } from './app/app';

bootstrapApplication(App, { providers: [provideZoneChangeDetection(), provideHttpClient()] })
  .then((app) => app.whenStable())
  .then(() => document.body.classList.add('stable'), console.error);
