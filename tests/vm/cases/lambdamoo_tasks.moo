--- a command has 30,000 ticks, and a background task 15,000
first = ticks_left();
suspend(0);
return {(first + 500) / 1000, (ticks_left() + 500) / 1000};
=> {30, 15}

--- queue_info gives even a wizard a count
fork (60) endfork
return {queue_info(player), queue_info(#-1)};
=> {1, 0}

--- queued_tasks shows the default background ticks, and a start in whole seconds
suspend(0);
fork (60) endfork
row = queued_tasks()[1];
return {row[2] - time(), row[4]};
=> {60, 15000}

--- a task that waits for ever, or past the greatest integer, starts at the greatest integer
fork (0) suspend(); endfork
fork (0) suspend(2147483647); endfork
suspend(1);
return {queued_tasks()[1][2], queued_tasks()[2][2]};
=> {2147483647, 2147483647}

--- a channel's id fits 32 bits, and survives being text
made = channel_create(1);
timer = timer_channel(1);
channel_send(toint(tostr(made)), "x");
return {0 < made && made <= 2147483647, 0 < timer && timer <= 2147483647,
        eval(tostr("return channel_recv(", made, ");"))[2]};
=> {1, 1, {"value", "x"}}

--- an ended channel answers as closed, and a small number is no channel
made = channel_create();
channel_close(made);
return {channel_recv(made), channel_create() != made, `channel_recv(5) ! ANY'};
=> {{"closed"}, 1, E_INVARG}
