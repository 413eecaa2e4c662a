-- For mpv: saves the last frame as it is shown, and quits.
mp.observe_property("eof-reached", "bool", function(_, has_ended)
    if has_ended then
        mp.commandv("screenshot-to-file", "output.png", "window")
        mp.command("quit")
    end
end)
