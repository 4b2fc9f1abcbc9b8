import { provideHttpClient, withInterceptors } from '@angular/common/http';
import { Component } from '@angular/core';
import { RouterLink, RouterLinkActive, RouterOutlet, type Routes } from '@angular/router';
import { Comments, Messages, Notices, Profile, Tiles } from './hosts';
import { Analytics } from './recipes/analytics';
import { Autosave } from './recipes/autosave';
import { InfiniteScroll } from './recipes/infinite-scroll';
import { LiveInbox } from './recipes/live-inbox';
import { rateLimit } from './recipes/rate-limit';
import { RequestTabs } from './recipes/request-tabs';
import { StreamedAnswer } from './recipes/streamed-answer';
import { Uploads } from './recipes/uploads';
import { RequestLog } from './request-log';

const recipes: Routes = [
  { path: 'autosave', title: 'Autosave', component: Autosave },
  { path: 'infinite-scroll', title: 'Infinite scroll over two APIs', component: InfiniteScroll },
  { path: 'live-inbox', title: 'A live inbox', component: LiveInbox },
  { path: 'uploads', title: 'Three uploads at a time', component: Uploads },
  { path: 'request-tabs', title: 'Two tabs over one request', component: RequestTabs },
  { path: 'store-first', title: 'The store first, else HTTP', component: Profile },
  { path: 'batched-lookup', title: 'One request for many components', component: Comments },
  { path: 'analytics', title: 'Analytics that survive a closed tab', component: Analytics },
  { path: 'streamed-answer', title: 'A streamed answer, with Stop', component: StreamedAnswer },
  {
    path: 'rate-limit',
    title: 'An interceptor with a rate limit',
    component: Tiles,
    providers: [provideHttpClient(withInterceptors([rateLimit]))],
  },
  { path: 'batched-effect', title: 'Many NgRx actions, one request', component: Messages },
  { path: 'notifications', title: 'A fair queue of notifications', component: Notices },
];

@Component({
  selector: 'app-cookbook',
  imports: [RouterLink, RouterLinkActive, RouterOutlet, RequestLog],
  template: `
    <header>
      <div>
        <h1>Cookbook</h1>
        <p>Everyday jobs, each with the requests that it makes</p>
      </div>
      <a routerLink="/">Event console</a>
    </header>
    <nav class="card" aria-label="Recipes">
      @for (recipe of recipes; track recipe.path) {
        <a [routerLink]="recipe.path" routerLinkActive ariaCurrentWhenActive="page">{{ recipe.title }}</a>
      }
    </nav>
    <section class="card" id="recipe">
      <router-outlet #outlet="outlet" />
      @if (!outlet.isActivated) {
        <span class="faint">Pick a recipe.</span>
      }
    </section>
    <app-request-log class="card" />
  `,
})
export class Cookbook {
  protected readonly recipes = recipes;
}

export default [{ path: '', title: 'Cookbook', component: Cookbook, children: recipes }] satisfies Routes;
