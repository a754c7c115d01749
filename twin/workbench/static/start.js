// The first picture, and from then on every change that another tab or program makes.

inTurn(refresh).then(keepPolling);
