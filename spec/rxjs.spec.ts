test('the tests run on the RxJS that was asked for', () => {
  const { version } = jest.requireActual('rxjs/package.json');
  expect(version).toMatch(process.env.RXJS ? /^7\.4\.0$/ : /^7\.(?!4\.)/);
});
