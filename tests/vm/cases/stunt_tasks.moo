--- a command has 60,000 ticks, and a background task 30,000
first = ticks_left();
suspend(0);
return {(first + 500) / 1000, (ticks_left() + 500) / 1000};
=> {60, 30}

--- queue_info gives even a wizard a count
fork (60) endfork
return queue_info(player);
=> 1

--- a task that waits for ever starts at the greatest integer
fork (0) suspend(); endfork
suspend(1);
return queued_tasks()[1][2..4];
=> {2147483647, 0, 30000}

--- a channel's id fits 32 bits
made = channel_create();
return 0 < made && made <= 2147483647;
=> 1
