import { provideHttpClient } from '@angular/common/http';
import { Component } from '@angular/core';
import { provideRouter, RouterLink, RouterOutlet, type Routes, withHashLocation } from '@angular/router';
import { provideStore } from '@ngrx/store';
import { reducers } from '../cookbook/recipes/state';
import { ConsolePage } from './console-page';

@Component({
  selector: 'app-not-found',
  imports: [RouterLink],
  template: '<p class="card">There is no such page. <a routerLink="/">Event console</a></p>',
})
class NotFound {}

const routes: Routes = [
  { path: '', title: 'Event console', component: ConsolePage },
  { path: 'cookbook', loadChildren: () => import('../cookbook/cookbook') },
  { path: '**', title: 'No such page', component: NotFound },
];

export const providers = [
  provideHttpClient(),
  provideRouter(routes, withHashLocation()),
  provideStore(reducers),
];

@Component({ selector: 'app-root', imports: [RouterOutlet], template: '<router-outlet />' })
export class App {}
