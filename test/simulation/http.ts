export function expectStatus(allowed, response) {
  if ([allowed].flat().includes(response.status)) return response;
  throw new Error(`Expected ${allowed}, got ${response.status}: ${JSON.stringify(response.body)}`);
}
