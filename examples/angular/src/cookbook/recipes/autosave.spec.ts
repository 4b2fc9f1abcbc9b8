import { provideHttpClient } from '@angular/common/http';
import {
  HttpTestingController,
  provideHttpClientTesting,
} from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Autosave } from './autosave';

test('retries a failed save after two seconds, then saves the last edit', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  TestBed.configureTestingModule({
    providers: [provideHttpClient(), provideHttpClientTesting()],
  });
  const server = TestBed.inject(HttpTestingController);
  const fixture = TestBed.createComponent(Autosave);
  const box: HTMLTextAreaElement = fixture.nativeElement.querySelector('textarea');

  for (const text of ['a', 'ab', 'abc']) {
    box.value = text;
    box.dispatchEvent(new Event('input'));
  }
  server.expectOne('/api/draft').flush(null, { status: 500, statusText: 'Error' });
  fixture.detectChanges();
  expect(fixture.nativeElement.textContent).toContain('Not saved');

  vi.advanceTimersByTime(1999);
  server.expectNone('/api/draft');
  vi.advanceTimersByTime(1);
  server.expectOne('/api/draft').flush(null);
  expect(server.expectOne('/api/draft').request.body).toEqual({ text: 'abc' });
});
