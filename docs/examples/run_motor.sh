#!/bin/sh
# Runs the motor at a frequency, reads its values, and measures a capture. Needs curl and jq.
#
#   DRIVELAB_PASSWORD=... sh run_motor.sh https://lab.example.org/ 25
#
# DRIVELAB_USER is guest unless set. DRIVELAB_TOKEN, an API token, replaces both.
set -eu

station=${1:?Give the address of the station}
api=${station%/}/api/v1
hertz=${2:-25}
token=${DRIVELAB_TOKEN:-}

# call METHOD PATH [JSON]. Secrets stay off the command line, where other users could see them.
call() {
    reply=$(printf '%s' "${3:-}" | curl --silent --show-error --fail-with-body --max-time 10 \
        --request "$1" --json @- --header @/dev/fd/3 "$api/$2" 3<<END
${token:+Authorization: Bearer $token}
END
    ) || {
        printf '%s\n' "$reply" | jq -r .detail >&2
        return 1
    }
    printf '%s\n' "$reply"
}

command_drive() {
    call POST devices/drive/commands "$1" >/dev/null
}

# The motor stops 3 s after the last renewal, so it also stops if this script dies.
renew() {
    call PUT devices/drive/control '{"renew": true}' >/dev/null
}

finish() {
    call DELETE devices/drive/control >/dev/null || true
    [ -n "${DRIVELAB_TOKEN:-}" ] || call POST logout >/dev/null
}

if [ -z "$token" ]; then
    login=$(call POST login "$(jq -n '{user: (env.DRIVELAB_USER // "guest"), password: env.DRIVELAB_PASSWORD}')")
    token=$(printf '%s' "$login" | jq -r .token)
fi
trap finish EXIT
trap 'exit 130' INT TERM

call PUT devices/drive/control '{}' >/dev/null
command_drive "{\"command\": \"setpoint\", \"value\": $hertz}"
command_drive '{"command": "start"}'

deadline=$(($(date +%s) + 60))
until call GET devices/drive | jq -e --argjson hertz "$hertz" \
    '.values.frequency | .quality == "good" and (.value - $hertz | fabs) < 0.1' >/dev/null; do
    if [ "$(date +%s)" -gt "$deadline" ]; then
        echo "The motor did not reach $hertz Hz." >&2
        exit 1
    fi
    renew
    sleep 0.2
done
call GET devices/drive |
    jq -r '.values | to_entries[] | "\(.key): \(.value.value) \(.value.unit) (\(.value.quality))"'

# A capture may have to queue, so do not wait for it without renewing.
capture=$(call POST captures '{"channels": ["u_pwm_rc"], "rate": 10000, "samples": 4000, "wait": false}')
id=$(printf '%s' "$capture" | jq -r .id)
while call GET "captures/$id" | jq -e '.state | IN("queued", "filling", "armed", "recording")' >/dev/null; do
    renew
    sleep 0.2
done
call GET "captures/$id" | jq -e 'if .state == "done" then . else .problem | halt_error(1) end' >/dev/null
command_drive '{"command": "stop"}'

call GET "captures/$id/measurements" |
    jq -r '.channels[0] | "Output voltage: \(.rms) V RMS at \(.frequency) Hz"'
