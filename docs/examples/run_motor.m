% Runs the motor at a frequency, reads its values, and finds the spectrum of a capture.
%
%   DRIVELAB_PASSWORD=... octave-cli run_motor.m https://lab.example.org/ 25
%
% DRIVELAB_USER is guest unless set. DRIVELAB_TOKEN, an API token, replaces both.
% Octave's webwrite can send neither PUT nor JSON, so the requests go through curl.
1;

% Returns the reply's JSON as a struct, or the text of a file. A refusal is an error.
function reply = call(station, method, path, body = struct())
  % Secrets go by the environment and a pipe, since other users can see a command line.
  quote = @(text) ['"' regexprep(text, '(["\\])', '\\$1') '"'];
  options = {['url = ' quote([station.api path])], ['request = ' method], ...
             ['json = ' quote(jsonencode(body))]};
  if !isempty(station.token)
    options{end + 1} = ['oauth2-bearer = ' quote(station.token)];
  end
  setenv('CURL_OPTIONS', strjoin(options, "\n"));
  [status, reply] = system('printenv CURL_OPTIONS | curl -sS --fail-with-body --max-time 10 -K -');
  if startsWith(reply, '{')
    reply = jsondecode(reply);
  end
  if status != 0 && isstruct(reply)
    error('%s', reply.detail);
  elseif status != 0
    error('%s %s failed.', method, path);
  end
end

% Renews the lease meanwhile. If this script dies, the motor stops 3 s later.
function reply = wait_for(station, what, path, is_reached)
  started = tic();
  while !is_reached(reply = call(station, 'GET', path))
    if toc(started) > 120
      error('Waited in vain for %s.', what);
    end
    call(station, 'PUT', 'devices/drive/control', struct('renew', true));
    pause(0.2);
  end
end

function text = run_and_capture(station, hertz)
  command = @(varargin) call(station, 'POST', 'devices/drive/commands', struct('command', varargin{:}));
  is_at_speed = @(frequency) strcmp(frequency.quality, 'good') && abs(frequency.value - hertz) < 0.1;
  has_ended = @(capture) !any(strcmp(capture.state, {'queued', 'filling', 'armed', 'recording'}));

  call(station, 'PUT', 'devices/drive/control');
  command('setpoint', 'value', hertz);
  command('start');
  state = wait_for(station, 'the speed', 'devices/drive', @(state) is_at_speed(state.values.frequency));
  for [reading, name] = state.values
    printf('%s: %g %s (%s)\n', name, reading.value, reading.unit, reading.quality);
  end

  % A capture may have to queue, so do not wait for it without renewing.
  capture = call(station, 'POST', 'captures', ...
                 struct('channels', {{'u_pwm_rc'}}, 'rate', 10000, 'samples', 4000, 'wait', false));
  capture = wait_for(station, 'the capture', ['captures/' capture.id], has_ended);
  if !strcmp(capture.state, 'done')
    error('%s', capture.problem);
  end
  command('stop');
  text = call(station, 'GET', ['captures/' capture.id '.csv']);
end

function analyse(text)
  [seconds, volts] = textscan(text, '%f %f', 'Delimiter', ',', 'HeaderLines', 1){:};
  % Padding with zeros draws the spectrum finely enough to read its peak.
  points = 2 ^ 17;
  spectrum = abs(fft((volts - mean(volts)) .* hanning(numel(volts)), points));
  [~, peak] = max(spectrum(1:points / 2));
  printf('Output voltage: %.1f V RMS at %.2f Hz\n', sqrt(mean(volts .^ 2)), ...
         (peak - 1) / (points * mean(diff(seconds))));
end

given = [argv(); {'25'}];
station = struct('api', [regexprep(given{1}, '/$', '') '/api/v1/'], 'token', getenv('DRIVELAB_TOKEN'));
logs_in = isempty(station.token);
if logs_in
  user = merge(isempty(getenv('DRIVELAB_USER')), 'guest', getenv('DRIVELAB_USER'));
  login = call(station, 'POST', 'login', struct('user', user, 'password', getenv('DRIVELAB_PASSWORD')));
  station.token = login.token;
end
unwind_protect
  text = run_and_capture(station, str2double(given{2}));
unwind_protect_cleanup
  call(station, 'DELETE', 'devices/drive/control');
  if logs_in
    call(station, 'POST', 'logout');
  end
end_unwind_protect
analyse(text);
