--  The tasks that play the net. They begin when the monitor starts the run.

package Tasks is

   procedure Stop;
   function Have_Stopped return Boolean;

end Tasks;
