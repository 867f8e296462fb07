// Starts `hlpsl lsp`. All else, colour included, comes from the server.
const { workspace } = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

let client;

exports.activate = context => {
  const settings = workspace.getConfiguration('hlpsl');
  const { languages } = context.extension.packageJSON.contributes;
  client = new LanguageClient(
    'hlpsl',
    'HLPSL',
    { command: settings.get('path'), args: ['lsp'] },
    {
      documentSelector: languages.map(({ id }) => ({ language: id })),
      initializationOptions: { checkSeconds: settings.get('checkSeconds') },
    },
  );
  return client.start();
};

exports.deactivate = () => client?.stop();
