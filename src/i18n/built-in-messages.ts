/** The library's own texts, under Struts' keys where it has one. Any bundle may replace them. */
export const BUILT_IN_MESSAGES = {
  'xwork.default.invalid.fieldvalue': 'Invalid field value for field "{0}".',
  'struts.messages.unclear.comma': 'The comma could mean decimals or thousands: write numbers like {0}.',
  'struts.messages.unclear.order': 'The order of day and month is unclear: write dates like 2024-03-29.',
  'struts.messages.unclear.calendar': 'The calendar is unclear: write a Gregorian date like 2024-03-29.',
  'struts.messages.unclear.time': 'The clocks in {0} skip that time.',
  'struts.messages.unclear.values': 'Several different values were sent.',
  'struts.messages.unclear.row': 'The row no longer exists, or was sent twice.',
  'struts.messages.unclear.character': 'It holds a character that cannot be stored.',
  'struts.messages.file.again': 'The file "{0}" was not kept. Choose it again.',
  'struts.messages.reset': 'Reset',
  'struts.messages.wait': 'Please wait while your request is processed.',
  'struts.messages.invalid.token': 'This form was already sent, or it has expired. Please try again.',
  'struts.messages.error.file.too.large': 'The file "{1}" has {3} bytes, and the limit is {4}.',
  'struts.messages.error.content.type.not.allowed':
    'The file "{1}" is of the type {3}, which is not accepted.',
  'struts.messages.error.file.extension.not.allowed': 'The file "{1}" has an extension that is not accepted.',
  'struts.messages.error.too.many.files': 'Choose at most {1} files.',
  'struts.messages.upload.error.FileUploadSizeException':
    'The upload is too large: the size limit is {0} bytes.',
  'struts.messages.error.summary': 'There is a problem',
  'struts.messages.submit': 'Submit',
  'struts.messages.postback': 'Continue',
} as const;

export type BuiltInKey = keyof typeof BUILT_IN_MESSAGES;
